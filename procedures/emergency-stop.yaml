# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: emergency-stop
version: 2
title:
  en: Emergency-stop button
  fi: Hätä-seis-painike
minutes: 15
reveals: [FTF]
experience_months: 24
suggested:
  kinds: [emergency-stop]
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
      en: >-
        Agree on what the button will stop. Test one button at a time; this also serves for quick-stop and
        rapid-drain buttons.
      fi: >-
        Sovi, mitä painike pysäyttää. Testaa yksi painike kerrallaan; ohje sopii myös pikapysäytys- ja
        pikatyhjennyspainikkeille.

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
  - id: press
    kind: confirm
    title:
      en: Press the button
      fi: Paina painiketta
    help:
      en: Leave it down, and have each input read on the SIS terminal.
      fi: Jätä se pohjaan ja pyydä lukemaan kumpikin tulo TAJ:n päätteeltä.

  - id: contact
    kind: check
    title:
      en: Did this contact reach the SIS on its own channel?
      fi: Näkyikö tämä kosketin TAJ:ssa omalla kanavallaan?
    help:
      en: Look at the input itself. The trip alone would hide one dead contact.
      fi: Katso itse tuloa. Pelkkä laukaisu ei paljasta yhtä viallista kosketinta.
    each: channels
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

  - id: latches
    kind: check
    title:
      en: Does the button stay latched down?
      fi: Lukittuuko painike pohjaan?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

  - id: releases
    kind: check
    title:
      en: Release the button. Does it come up, and do the inputs return?
      fi: Vapauta painike. Nouseeko se ylös ja palautuvatko tulot?
    on_no: fail
    failure: {mode: SPO, class: safe}

  - id: undamaged
    kind: check
    title:
      en: Are the button and its cabling undamaged?
      fi: Ovatko painike ja sen kaapelointi ehjät?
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
      en: The button is released and the trip is reset.
      fi: Painike on vapautettu ja laukaisu kuitattu.
