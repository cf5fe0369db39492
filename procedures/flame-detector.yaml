# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: flame-detector
version: 2
title:
  en: Flame detector
  fi: Liekinvartija
minutes: 20
reveals: [FTF, DOP, HIO]
experience_months: 24
suggested:
  kinds: [flame-detector]
  plan: full
  months: 24
tools:
  - en: Radio contact with the SIS terminal
    fi: Radioyhteys TAJ:n päätteelle

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: The burner will trip.
      fi: Poltin laukeaa.
  - id: identity
    kind: check
    title:
      en: Do the tag and the serial number match the device?
      fi: Vastaavatko positio ja sarjanumero laitetta?
    help:
      en: If they differ, write down in a note what the device says, and tell the office.
      fi: Jos ne eroavat, kirjaa huomautukseen laitteen tiedot ja ilmoita toimistoon.
    on_no: incomplete
  - id: flame-seen
    kind: confirm
    title:
      en: Have the detector see a flame
      fi: Varmista, että vartija näkee liekin
    help:
      en: Newer detectors ignore a lamp, so use a real flame.
      fi: Uudemmat vartijat eivät reagoi lamppuun, joten käytä oikeaa liekkiä.

test:
  - id: response-time
    kind: number
    title:
      en: Remove the flame signal, and time how long the SIS takes to see it
      fi: Poista liekkisignaali ja mittaa, milloin TAJ havaitsee sen
    help:
      en: >-
        Put the flame out or cover the view. Do not open the wiring. If the SIS never sees it, the detector
        has failed: leave the time empty, and answer No to the next question.
      fi: >-
        Sammuta liekki tai peitä näkymä. Älä avaa johdotusta. Jos TAJ ei havaitse sitä, liekinvalvoja on
        viallinen: jätä aika tyhjäksi ja vastaa seuraavaan kysymykseen Ei.
    unit: s
    stopwatch: true
    max: {parameter: response_time_s}
    failure: {mode: DOP, class: dangerous-undetected}
  - id: flame-loss
    kind: check
    title:
      en: Did the loss of flame reach the SIS?
      fi: Näkyikö liekin sammuminen TAJ:ssa?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: undamaged
    kind: check
    title:
      en: Are the device and its cabling undamaged?
      fi: Ovatko laite ja sen kaapelointi ehjät?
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
      en: The detector is in its place with a clear view, and the trip is reset.
      fi: Vartija on paikallaan, sen näkymä on esteetön ja laukaisu on kuitattu.
