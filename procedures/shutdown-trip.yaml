# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: shutdown-trip
version: 2
title:
  en: Trip at shutdown
  fi: Laukaisu alasajossa
minutes: 3
reveals: [FTF]
event: true
partial: true
only_for:
  - emergency-stop
  - pneumatic-valve
  - motor-valve
  - rapid-drain-valve
  - solenoid-valve
  - positioner
  - contactor
  - drive
tools:
  - en: The SIS's and the control system's event logs
    fi: TAJ:n ja käyttöautomaation tapahtumalokit

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Agree with the control room, and have quick stop pressed
      fi: Sovi valvomon kanssa ja pyydä painamaan pikapysäytystä
    help:
      en: Note first which elements are running or open. A trip proves nothing about a measurement.
      fi: Kirjaa ensin, mitkä kohteet käyvät tai ovat auki. Laukaisu ei todista mittauksista mitään.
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
  - id: was-active
    kind: check
    title:
      en: Was it running or open when the trip came?
      fi: Oliko se käynnissä tai auki laukaisun tullessa?
    help:
      en: "For a button: was it the one that was pressed?"
      fi: "Painikkeesta: painettiinko juuri sitä?"
    on_no: incomplete
  - id: by-sis
    kind: check
    title:
      en: Did the SIS trip it, before an operator or the control system stopped it?
      fi: Laukaisiko TAJ sen ennen kuin operaattori tai käyttöautomaatio pysäytti sen?
    help:
      en: "For a button: did the trip come from it? Check the order in the event logs."
      fi: "Painikkeesta: tuliko laukaisu siitä? Tarkista järjestys tapahtumalokeista."
    on_no: incomplete
  - id: went-safe
    kind: check
    title:
      en: Did it act, and go to its safe state?
      fi: Toimiko se ja siirtyikö se turvalliseen tilaan?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: channel
    kind: check
    title:
      en: Did this channel act?
      fi: Toimiko tämä kanava?
    help:
      en: >-
        If it did not act, answer No. If it was not seen by itself, choose “Could not be tested”.
      fi: >-
        Jos se ei toiminut, vastaa Ei. Jos sitä ei nähty erikseen, valitse ”Ei voitu testata”.
    when: channels
    each: channels
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

restore:
  - id: in-service
    kind: confirm
    title:
      en: Leave it as the shutdown requires
      fi: Jätä se alasajon vaatimaan tilaan
