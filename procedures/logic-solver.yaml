# A model of our own.
# The maker's own instructions come first.
id: logic-solver
version: 2
title:
  en: Logic solver
  fi: Logiikkaosa
minutes: 120
reveals: [FTF, OTH]
experience_months: 120
suggested:
  kinds: [logic-solver]
  plan: full
  months: 120
tools:
  - en: The maker's safety manual
    fi: Valmistajan turvallisuuskäsikirja
  - en: Engineering station
    fi: Suunnitteluasema

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: A restart takes every output to its safe state.
      fi: Uudelleenkäynnistys vie kaikki lähdöt turvalliseen tilaan.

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
  - id: restart
    kind: check
    title:
      en: Restart it as the maker instructs. Did it pass its self-tests?
      fi: Käynnistä se uudelleen valmistajan ohjeen mukaan. Läpäisikö se itsetestinsä?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

  - id: diagnostics
    kind: check
    title:
      en: Are the diagnostics free of faults?
      fi: Onko diagnostiikka vapaa vioista?
    on_no: fail
    failure: {mode: OTH, class: dangerous-detected}

  - id: program
    kind: text
    title:
      en: Write down the program's version and checksum
      fi: Kirjaa ohjelman versio ja tarkistussumma

  - id: checksum
    kind: check
    title:
      en: Is the checksum the approved one?
      fi: Onko tarkistussumma hyväksytty?
    show: program_checksum
    on_no: fail
    failure: {mode: OTH, class: dangerous-undetected}

  - id: undamaged
    kind: check
    title:
      en: Are the cabinet, its cards and its cabling undamaged?
      fi: Ovatko kaappi, kortit ja kaapelointi ehjät?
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
      en: The program runs, and its list of forces is empty.
      fi: Ohjelma on käynnissä ja sen pakko-ohjauslista on tyhjä.
