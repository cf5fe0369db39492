# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: rapid-drain-valve
version: 2
title:
  en: Rapid-drain valve
  fi: Pikatyhjennysventtiili
minutes: 20
reveals: [FTO, DOP]
experience_months: 1
suggested:
  kinds: [rapid-drain-valve]
  plan: full
  months: 1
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
  - id: in-series
    kind: force
    title:
      en: Close the valve in series, so that the boiler does not drain
      fi: Sulje sarjassa oleva venttiili, jotta kattila ei tyhjene
    force: bypass

test:
  - id: pressure
    kind: number
    title:
      en: Record the pressure difference over the valve
      fi: Kirjaa paine-ero venttiilin yli
    help:
      en: The real demand comes at full pressure, so a stroke without it proves less.
      fi: Todellinen vaade tulee täydellä paineella, joten paineeton isku todistaa vähemmän.
    unit: bar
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
      en: Time the opening
      fi: Mittaa avautumisaika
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
  - id: opens
    kind: check
    title:
      en: Did the valve open fully?
      fi: Avautuiko venttiili kokonaan?
    on_no: fail
    failure: {mode: FTO, class: dangerous-undetected}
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
  - id: line-ready
    kind: check
    title:
      en: Is the valve closed, and the one in series as it was?
      fi: Onko venttiili kiinni ja sarjassa oleva venttiili entisessä asennossaan?
    on_no: fail
    failure: {mode: FTO, class: dangerous-undetected}
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: The trip is reset, and the valve is where the control room wants it.
      fi: Laukaisu on kuitattu ja venttiili on valvomon haluamassa asennossa.
