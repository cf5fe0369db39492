# Proofbook's own model procedure.
# The maker's own instructions come first.
id: process-switch
version: 2
title:
  en: Process switch
  fi: Prosessikytkin
minutes: 30
reveals: [FTF, HIO, LOO]
suggested:
  kinds: [process-switch]
  plan: full
  months: 24
tools:
  - en: A reference for the quantity, or a vessel of liquid
    fi: Suureen vertailulaite tai nesteastia
  - en: Radio contact with the SIS terminal
    fi: Radioyhteys TAJ:n päätteelle

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: The switch will trip and reset.
      fi: Kytkin laukeaa ja palautuu.
  - id: identity
    kind: check
    title:
      en: Do the tag and the serial number match the device?
      fi: Vastaavatko positio ja sarjanumero laitetta?
    help:
      en: If they differ, write down in a note what the device says, and tell the office.
      fi: Jos ne eroavat, kirjaa huomautukseen laitteen tiedot ja ilmoita toimistoon.
    on_no: incomplete
  - id: bypass
    kind: force
    title:
      en: Take the measurement out of service for the test
      fi: Poista mittaus käytöstä testin ajaksi
    help:
      en: Bypass its trip in the SIS unless the plant is down, and put any controller that uses it on manual.
      fi: >-
        Ohita sen laukaisu TAJ:ssa, ellei laitos ole pysäytetty, ja aseta mittausta käyttävät säätimet
        käsiajolle.
    force: bypass

test:
  - id: trip
    kind: number
    title:
      en: Approach slowly, and record the value at which it trips
      fi: Lähesty hitaasti ja kirjaa arvo, jolla kytkin laukeaa
    when: trip_value
    target: {parameter: trip_value}
    tolerance: {parameter: trip_tolerance}
  - id: reset
    kind: number
    title:
      en: Go back slowly, and record the value at which it resets
      fi: Palaa hitaasti ja kirjaa arvo, jolla kytkin palautuu
    when: trip_value
    target: {parameter: reset_value, optional: true}
    tolerance: {parameter: trip_tolerance}
    failure: {mode: OTH, class: safe}
  - id: wet
    kind: check
    title:
      en: Wet the switch. Does the SIS show it wet?
      fi: Kastele kytkin. Näyttääkö TAJ sen märäksi?
    unless: trip_value
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: dry
    kind: check
    title:
      en: Dry the switch. Does the SIS show it dry?
      fi: Kuivaa kytkin. Näyttääkö TAJ sen kuivaksi?
    unless: trip_value
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: reaches-sis
    kind: check
    title:
      en: Did the trip reach the SIS?
      fi: Näkyikö laukaisu TAJ:ssa?
    when: trip_value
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
      en: The switch is connected to the process, and the SIS shows its true state.
      fi: Kytkin on liitetty prosessiin ja TAJ näyttää sen todellisen tilan.
