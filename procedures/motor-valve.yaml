# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: motor-valve
version: 2
title:
  en: Motor-operated valve
  fi: Moottoriventtiili
minutes: 25
reveals: [FTC, FTO, FTF, DOP]
experience_months: 24
suggested:
  kinds: [motor-valve]
  plan: full
  months: 24
tools:
  - en: Radio contact with the SIS terminal
    fi: Radioyhteys TAJ:n päätteelle
  - en: Torch
    fi: Taskulamppu

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: Agree that the valve may be moved.
      fi: Sovi, että venttiiliä saa ajaa.
  - id: identity
    kind: check
    title:
      en: Do the tag and the serial number match the device?
      fi: Vastaavatko positio ja sarjanumero laitetta?
    help:
      en: If they differ, write down in a note what the device says, and tell the office.
      fi: Jos ne eroavat, kirjaa huomautukseen laitteen tiedot ja ilmoita toimistoon.
    on_no: incomplete

test:
  - id: stroke
    kind: choice
    title:
      en: How far is the valve driven?
      fi: Kuinka pitkälle venttiili ajetaan?
    help:
      en: A partial stroke counts for the tag's partial test only.
      fi: Osaisku lasketaan vain position osittaiseksi testiksi.
    options:
      - id: full
        title: {en: Full stroke, fi: Täysi isku}
      - id: partial
        title: {en: Partial stroke, fi: Osaisku}
        partial: true
  - id: temperature
    kind: choice
    title:
      en: Is the valve hot or cold?
      fi: Onko venttiili kuuma vai kylmä?
    help:
      en: A valve that sticks hot often moves cold.
      fi: Kuumana takerteleva venttiili liikkuu usein kylmänä.
    options:
      - id: hot
        title: {en: Hot, fi: Kuuma}
        demanding: true
      - id: cold
        title: {en: Cold, fi: Kylmä}
  - id: trip
    kind: force
    title:
      en: Force the SIS output to trip
      fi: Pakko-ohjaa TAJ:n lähtö laukaisutilaan
    help:
      en: Log the force now, but give the word only from the next screen, which has the stopwatch.
      fi: Kirjaa pakko-ohjaus nyt, mutta anna lupa vasta seuraavasta näkymästä, jossa on sekuntikello.
    force: force
  - id: stroke-time
    kind: number
    title:
      en: Time the stroke
      fi: Mittaa ajoaika
    help:
      en: >-
        Time the first stroke. If it never gets there, it has failed: leave the time empty, and answer No to
        the next question.
      fi: >-
        Mittaa ensimmäinen isku. Jos venttiili ei pääse perille, se on viallinen: jätä aika tyhjäksi ja
        vastaa seuraavaan kysymykseen Ei.
    unit: s
    stopwatch: true
    max: {parameter: stroke_time_s}
    failure: {mode: DOP, class: dangerous-undetected}
  - id: position
    kind: check
    title:
      en: Did the valve reach the position?
      fi: Saavuttiko venttiili asennon?
    help:
      en: Look at the valve itself, not only at its limit switches.
      fi: Katso itse venttiiliä, älä vain rajakytkimiä.
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: limit-switches
    kind: check
    title:
      en: Do the limit switches show the true position?
      fi: Näyttävätkö rajakytkimet todellisen asennon?
    on_no: fail
    failure: {mode: ERO, class: no-effect}
  - id: undamaged
    kind: check
    title:
      en: Are the valve, the actuator and the cabling undamaged?
      fi: Ovatko venttiili, toimilaite ja kaapelointi ehjät?
    on_no: fail
    failure: {mode: STD, class: no-effect}
  - id: labels
    kind: check
    title:
      en: Are the labels in place and legible?
      fi: Ovatko merkinnät paikallaan ja luettavissa?
    on_no: deviation

restore:
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: The trip is reset, and the valve is where the control room wants it.
      fi: Laukaisu on kuitattu ja venttiili on valvomon haluamassa asennossa.
