# Proofbook's own model procedure.
# The maker's own instructions come first.
id: backup-power
version: 2
title:
  en: Backup power
  fi: Varmennettu sähkönsyöttö
minutes: 90
reveals: [FTF, NOO]
suggested:
  kinds: [power-supply]
  plan: full
  months: 24
tools:
  - en: The supply diagram
    fi: Syöttökaavio
  - en: Radio contact with the SIS terminal
    fi: Radioyhteys TAJ:n päätteelle

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: If a backup fails, the SIS and the control system lose power.
      fi: Jos varmennus pettää, TAJ ja käyttöautomaatio jäävät ilman sähköä.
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
  - id: separate
    kind: check
    title:
      en: Are the feeds really separate?
      fi: Ovatko syötöt todella erilliset?
    help:
      en: "Follow each back to its switchboard: two UPS units on one feed fail together."
      fi: "Seuraa kukin keskukselleen asti: saman syötön perässä olevat kaksi UPS-laitetta pimenevät yhdessä."
    on_no: fail
    failure: {mode: OTH, class: safe}
  - id: feeds-cut
    kind: force
    title:
      en: Cut the feeds, one at a time
      fi: Katkaise syötöt yksi kerrallaan
    help:
      en: Restore each before you cut the next.
      fi: Palauta kukin ennen seuraavan katkaisua.
    force: fuse
  - id: stays-up
    kind: check
    title:
      en: With this feed cut, do the SIS, its console, the DCS and the alarms stay up?
      fi: Pysyvätkö TAJ, sen pääte, käyttöautomaatio ja hälytykset toiminnassa ilman tätä syöttöä?
    each: feeds
    on_no: fail
    failure: {mode: NOO, class: dangerous-undetected}
  - id: battery
    kind: number
    title:
      en: Run on the batteries, and record how long they carried the load
      fi: Aja akuilla ja kirjaa, kauanko ne kantoivat kuorman
    unit: min
    min: {parameter: battery_minutes}
    failure: {mode: NOO, class: dangerous-undetected}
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
      en: Every feed is on, and the batteries are charging.
      fi: Kaikki syötöt ovat päällä ja akut latautuvat.
