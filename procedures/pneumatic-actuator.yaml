# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: pneumatic-actuator
version: 2
title:
  en: Pneumatic valve or damper
  fi: Pneumaattinen venttiili tai pelti
minutes: 25
reveals: [FTC, FTO, FTF, DOP, ELU]
experience_months: 48
suggested:
  kinds: [pneumatic-valve, solenoid-valve, positioner]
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

  - id: unsafe-position
    kind: confirm
    title:
      en: Have the valve in its unsafe position
      fi: Varmista, että venttiili on ajoasennossa
    help:
      en: "Do not exercise it first: the first stroke shows how it was found. Keep clear of moving parts."
      fi: >-
        Älä ajele venttiiliä etukäteen: ensimmäinen isku kertoo sen todellisen kunnon. Pysy etäällä
        liikkuvista osista.

test:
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
      en: Time the stroke to the safe position
      fi: Mittaa ajoaika turva-asentoon
    help:
      en: >-
        Start when the solenoid vents, and stop when the spring has driven the valve home. If it never gets
        there, it has failed: leave the time empty, and answer No to the next question.
      fi: >-
        Käynnistä kello, kun magneettiventtiili purkaa ilman, ja pysäytä, kun jousi on ajanut venttiilin
        perille. Jos venttiili ei pääse perille, se on viallinen: jätä aika tyhjäksi ja vastaa seuraavaan
        kysymykseen Ei.
    unit: s
    stopwatch: true
    max: {parameter: stroke_time_s, optional: true}
    failure: {mode: DOP, class: dangerous-undetected}

  - id: safe-position
    kind: check
    title:
      en: Did the valve reach its safe position?
      fi: Saavuttiko venttiili turva-asentonsa?
    help:
      en: Look at the valve itself, not only at its limit switches.
      fi: Katso itse venttiiliä, älä vain rajakytkimiä.
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

  - id: no-sticking
    kind: check
    title:
      en: Did it move without sticking?
      fi: Liikkuiko se takertelematta?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

  - id: dcs
    kind: check
    title:
      en: Did the control system (DCS) also go to its safe state?
      fi: Siirtyikö myös käyttöautomaatio turvalliseen tilaan?
    help:
      en: Otherwise the device would start again by itself when the trip is reset.
      fi: Muuten laite palaisi itsestään ajotilaan, kun laukaisu kuitataan.
    on_no: fail
    failure: {mode: OTH, class: no-effect}

  - id: no-leak
    kind: check
    title:
      en: Are the actuator and its tubing free of air leaks?
      fi: Ovatko toimilaite ja sen ilmaputket tiiviit?
    on_no: fail
    failure: {mode: ELU, class: safe}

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
    on_no: fail
    failure: {mode: OTH, class: no-effect}

restore:
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: The trip is reset, and the valve is where the control room wants it.
      fi: Laukaisu on kuitattu ja venttiili on valvomon haluamassa asennossa.
