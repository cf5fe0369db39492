# After the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
# The maker's own instructions come first.
id: impulse-lines
version: 2
title:
  en: Impulse lines
  fi: Impulssiputket
minutes: 30
reveals: [PLU]
experience_months: 12
offered:
  kinds: [pressure-transmitter, level-transmitter]
  plan: maintenance
  months: 12
  when:
    en: >-
      If the transmitter has impulse lines. A calibration does not find a plugged line.
    fi: >-
      Jos lähettimellä on impulssiputket. Kalibrointi ei löydä tukkeutunutta putkea.
tools:
  - en: Face shield and gloves
    fi: Kasvosuojus ja käsineet
  - en: Bottled air, for low-pressure lines
    fi: Paineilmapullo matalapaineisille putkille
  - en: Radio contact with the SIS terminal
    fi: Radioyhteys TAJ:n päätteelle

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: This is best done while running, or right after start-up. The measurement will jump.
      fi: Työ on paras tehdä käynnin aikana tai heti ylösajon jälkeen. Mittaus heilahtaa.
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
  - id: manifold
    kind: force
    title:
      en: Close the manifold valves
      fi: Sulje asennusventtiilit
    force: bypass
  - id: direction
    kind: choice
    title:
      en: Which way are the lines blown?
      fi: Mihin suuntaan putket puhalletaan?
    help:
      en: Stand clear of the discharge.
      fi: Pysy poissa purkaussuihkun tieltä.
    options:
      - id: outward
        title: {en: Out by process pressure, fi: Ulos prosessin paineella}
      - id: inward
        title: {en: In with bottled air, fi: Sisään pulloilmalla}
  - id: open
    kind: check
    title:
      en: Is every line open?
      fi: Ovatko kaikki putket auki?
    help:
      en: Outward, the discharge is clean and strong. Inward, the sound is even and strong.
      fi: Ulospäin suihku on puhdas ja voimakas. Sisäänpäin ääni on tasainen ja voimakas.
    on_no: fail
    failure: {mode: PLU, class: dangerous-undetected}
  - id: undamaged
    kind: check
    title:
      en: Are the lines undamaged?
      fi: Ovatko putket ehjät?
    on_no: fail
    failure: {mode: STD, class: no-effect}

restore:
  - id: valves-open
    kind: check
    title:
      en: Are the manifold valves open again, and any wet leg refilled?
      fi: Ovatko asennusventtiilit taas auki ja mahdollinen märkäjalka täytetty?
    on_no: fail
    failure: {mode: PLU, class: dangerous-undetected}
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: The SIS shows the same as before, and as the other channels.
      fi: TAJ näyttää samaa kuin ennen ja kuin muut kanavat.
