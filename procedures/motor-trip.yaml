# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: motor-trip
version: 2
title:
  en: Motor trip
  fi: Moottorin laukaisu
minutes: 25
reveals: [FTO, FTF]
experience_months: 24
suggested:
  kinds: [contactor, safety-relay]
  plan: full
  months: 24
tools:
  - en: Radio contact with the SIS terminal
    fi: Radioyhteys TAJ:n päätteelle
  - en: Key to the switchgear room
    fi: Sähkötilan avain

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: Agree that the motor may be started and stopped.
      fi: Sovi, että moottorin saa käynnistää ja pysäyttää.

  - id: identity
    kind: check
    title:
      en: Do the tag and the serial number match the device?
      fi: Vastaavatko positio ja sarjanumero laitetta?
    help:
      en: If they differ, write down in a note what the device says, and tell the office.
      fi: Jos ne eroavat, kirjaa huomautukseen laitteen tiedot ja ilmoita toimistoon.
    on_no: incomplete

  - id: running
    kind: confirm
    title:
      en: Have the motor started, and stand at its starter
      fi: Pyydä käynnistämään moottori ja asetu sen lähdön luo
    help:
      en: >-
        The main fuses may be out, as long as the contactor pulls in. If you take them out, log it under
        Forces.
      fi: Pääsulakkeet saavat olla irti, kunhan kontaktori vetää. Jos irrotat ne, kirjaa se pakko-ohjauksiin.

test:
  - id: trip
    kind: force
    title:
      en: Force the SIS output to trip
      fi: Pakko-ohjaa TAJ:n lähtö laukaisutilaan
    help:
      en: Watch and listen at the starter.
      fi: Katso ja kuuntele moottorilähdöllä.
    force: force

  - id: contactor
    kind: check
    title:
      en: Did the contactor drop?
      fi: Päästikö kontaktori?
    help:
      en: With a drive, this is its main contactor.
      fi: Taajuusmuuttajakäytössä tämä on sen pääkontaktori.
    on_no: fail
    failure: {mode: FTO, class: dangerous-undetected}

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

  - id: clean
    kind: check
    title:
      en: Is the starter clean?
      fi: Onko moottorilähtö puhdas?
    on_no: fail
    failure: {mode: OTH, class: no-effect}

  - id: undamaged
    kind: check
    title:
      en: Are the starter and its cabling undamaged?
      fi: Ovatko moottorilähtö ja sen kaapelointi ehjät?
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
      en: The main fuses are in, the trip is reset and the motor is ready to start.
      fi: Pääsulakkeet ovat paikallaan, laukaisu on kuitattu ja moottori on käynnistysvalmis.
