# Proofbook's own model procedure.
# The maker's own instructions come first.
id: guard-interlock
version: 2
title:
  en: Guard interlock
  fi: Suojuksen toimintaankytkentä
minutes: 15
reveals: [FTF]
suggested:
  kinds: [guard-switch]
  plan: full
  months: 12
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
      en: The machine will run and be stopped. Nobody may be inside the guard.
      fi: Kone käynnistetään ja pysäytetään. Suojuksen sisällä ei saa olla ketään.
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
  - id: stops
    kind: check
    title:
      en: Open the guard. Does the machine stop?
      fi: Avaa suojus. Pysähtyykö kone?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: channel
    kind: check
    title:
      en: Does this channel show the guard open?
      fi: Näyttääkö tämä kanava suojuksen avoimeksi?
    help:
      en: Look at the input itself. The stop alone would hide one dead channel.
      fi: Katso itse tuloa. Pelkkä pysähtyminen ei paljasta yhtä viallista kanavaa.
    when: channels
    each: channels
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: no-start-open
    kind: check
    title:
      en: Try to start with the guard open. Does the machine stay still?
      fi: Yritä käynnistää suojuksen ollessa auki. Pysyykö kone paikallaan?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: no-start-closed
    kind: check
    title:
      en: Close the guard. Does the machine stay still until it is reset?
      fi: Sulje suojus. Pysyykö kone paikallaan kuittaukseen asti?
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
      en: The guard is closed, and the stop is reset.
      fi: Suojus on kiinni ja pysäytys on kuitattu.
