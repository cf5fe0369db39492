# Proofbook's own model procedure.
# The maker's own instructions come first.
id: drive-sto
version: 2
title:
  en: Drive's safe torque off
  fi: Taajuusmuuttajan STO-toiminto
minutes: 25
reveals: [FTF]
experience_months: 24
suggested:
  kinds: [drive]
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
      en: The motor will run and be stopped once for each channel.
      fi: Moottori käynnistetään ja pysäytetään kerran kutakin kanavaa kohti.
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
  - id: opened
    kind: force
    title:
      en: Open the channels, one at a time
      fi: Avaa kanavat yksi kerrallaan
    help:
      en: Start the motor again before each.
      fi: Käynnistä moottori uudelleen ennen kutakin.
    force: force
  - id: channel
    kind: check
    title:
      en: Does this channel alone stop the drive?
      fi: Pysäyttääkö tämä kanava yksin käytön?
    help:
      en: Keep the other channel closed.
      fi: Pidä toinen kanava suljettuna.
    each: channels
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
      en: Both channels are connected, and the drive's faults are reset.
      fi: Molemmat kanavat on kytketty ja käytön viat on kuitattu.
