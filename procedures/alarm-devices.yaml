# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: alarm-devices
version: 2
title:
  en: Alarm horns and lamps
  fi: Hälytystorvet ja -valot
minutes: 40
reveals: [FTF]
experience_months: 24
suggested:
  kinds: [alarm-device]
  plan: full
  months: 24
tools:
  - en: Radio contact with the control room
    fi: Radioyhteys valvomoon
  - en: Hearing protection
    fi: Kuulonsuojaimet

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: Have it announced that the alarms are a test.
      fi: Pyydä kuuluttamaan, että hälytykset ovat testi.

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
  - id: lamp-test
    kind: confirm
    title:
      en: Have the lamp test switched on in the control room
      fi: Pyydä valvomoa kytkemään lampputesti päälle
    help:
      en: Go to each lamp in turn, the SIS cabinet's too.
      fi: Käy vuorollaan jokaisen valon luona, myös TAJ-kaapilla.

  - id: lamp
    kind: check
    title:
      en: Does this lamp work?
      fi: Toimiiko tämä valo?
    each: lamps
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

  - id: horn-test
    kind: confirm
    title:
      en: Have the horn test switched on in the control room
      fi: Pyydä valvomoa kytkemään torvitesti päälle
    help:
      en: Listen to each horn where it stands.
      fi: Kuuntele jokainen torvi paikan päällä.

  - id: horn
    kind: check
    title:
      en: Is this horn loud enough?
      fi: Onko tämän torven ääni riittävän voimakas?
    help:
      en: It must be heard over the noise of a running boiler.
      fi: Sen on kuuluttava käyvän kattilan melun yli.
    each: horns
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

  - id: undamaged
    kind: check
    title:
      en: Are the devices and their cabling undamaged?
      fi: Ovatko laitteet ja niiden kaapelointi ehjät?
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
      en: The test switch is back to normal, and the end of the test is announced.
      fi: Testikytkin on perusasennossa ja testin päättyminen on kuulutettu.
