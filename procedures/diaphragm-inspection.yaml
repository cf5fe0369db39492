# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: diaphragm-inspection
version: 2
title:
  en: Diaphragm inspection
  fi: Kalvon tarkastus
minutes: 45
reveals: [STD]
experience_months: 48
offered:
  kinds: [pressure-transmitter, level-transmitter]
  plan: maintenance
  months: 48
  when:
    en: >-
      If the transmitter has a flanged diaphragm in wearing service.
    fi: >-
      Jos lähettimellä on laippakalvo kuluttavassa aineessa.
tools:
  - en: Flange tools and a new gasket
    fi: Laippatyökalut ja uusi tiiviste
  - en: Torch
    fi: Taskulamppu

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: The line must be isolated, drained and free of pressure.
      fi: Linjan on oltava erotettu, tyhjennetty ja paineeton.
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
  - id: open-flange
    kind: confirm
    title:
      en: Open the flange and rinse the diaphragm
      fi: Avaa laippa ja huuhtele kalvo
    help:
      en: Do not touch the diaphragm with a tool. Add a photo of it.
      fi: Älä koske kalvoon työkalulla. Lisää siitä valokuva.
  - id: no-wear
    kind: check
    title:
      en: Is the diaphragm free of wear?
      fi: Onko kalvo kulumaton?
    on_no: fail
    failure: {mode: STD, class: dangerous-undetected}
  - id: no-marks
    kind: check
    title:
      en: Is it free of sharp marks?
      fi: Onko se vailla teräviä jälkiä?
    on_no: fail
    failure: {mode: STD, class: dangerous-undetected}

restore:
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: The flange is tight, and the isolation is open.
      fi: Laippa on tiivis ja erotus on avattu.
