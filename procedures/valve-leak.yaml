# Proofbook's own model procedure.
# The maker's own instructions come first.
id: valve-leak
version: 1
title:
  en: Valve leak test
  fi: Venttiilin tiiviystesti
minutes: 40
reveals: [LCP]
only_for: [pneumatic-valve, motor-valve, rapid-drain-valve, solenoid-valve]
offered:
  kinds: [pneumatic-valve, motor-valve, solenoid-valve]
  plan: maintenance
  months: 24
  when:
    en: >-
      If the valve must close tight to make the plant safe. A stroke does not find a leak. Give the tag a
      leak limit too.
    fi: >-
      Jos turvallinen tila edellyttää, että venttiili sulkeutuu tiiviisti. Iskutesti ei löydä vuotoa. Anna
      positiolle myös vuotoraja.
tools:
  - en: Pressure gauge or flow meter for the line behind the valve
    fi: Paine- tai virtausmittari venttiilin jälkeiseen linjaan
  - en: Radio contact with the control room
    fi: Radioyhteys valvomoon

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: Agree that the valve may be closed, and that there is pressure before it.
      fi: Sovi, että venttiilin saa sulkea ja että sen tulopuolella on paine.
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
  - id: trip
    kind: force
    title:
      en: Close the valve by forcing its SIS output
      fi: Sulje venttiili pakko-ohjaamalla sen TAJ-lähtöä
    help:
      en: Do not tighten it by hand. It must seal as it would in a trip.
      fi: Älä kiristä sitä käsin. Sen on oltava tiivis samoin kuin laukaisussa.
    force: force
  - id: under-pressure
    kind: check
    title:
      en: Is there working pressure before the valve, and is the line behind it vented?
      fi: Onko venttiilin tulopuolella käyttöpaine, ja onko sen jälkeinen linja tehty paineettomaksi?
    help:
      en: Without a pressure difference, a leaking valve looks tight.
      fi: Ilman paine-eroa vuotava venttiili näyttää tiiviiltä.
    on_no: incomplete
  - id: leak
    kind: number
    title:
      en: Measure the leak behind the valve
      fi: Mittaa vuoto venttiilin jälkeen
    help:
      en: Watch the pressure rise or the flow, whichever the tag's limit is given as.
      fi: Seuraa paineen nousua tai virtausta sen mukaan, kumpana position raja on annettu.
    max: {parameter: leak_limit}
    failure: {mode: LCP, class: dangerous-undetected}

restore:
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: The vent is closed, the trip is reset, and the valve is where the control room wants it.
      fi: Paineenpurku on suljettu, laukaisu kuitattu ja venttiili valvomon haluamassa asennossa.
