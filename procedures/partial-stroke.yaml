# Proofbook's own model procedure.
# The maker's own instructions come first.
id: partial-stroke
version: 1
title:
  en: Partial stroke
  fi: Osaiskutesti
minutes: 10
reveals: [FTF]
partial: true
only_for: [pneumatic-valve, motor-valve, rapid-drain-valve, solenoid-valve, positioner]
offered:
  kinds: [pneumatic-valve, motor-valve, rapid-drain-valve, solenoid-valve, positioner]
  plan: partial
  months: 3
  partial_strokes: true
  when:
    en: >-
      The failure rates of this device type hold only if partial strokes are made. Take the interval from
      the maker's safety manual.
    fi: >-
      Tämän laitetyypin vikataajuudet pätevät vain, jos osaiskutestit tehdään. Katso testausväli valmistajan
      turvallisuusohjeesta.
tools:
  - en: Radio contact with the control room
    fi: Radioyhteys valvomoon

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: Agree how far the valve may move without upsetting the process.
      fi: Sovi, kuinka paljon venttiili saa liikkua prosessia häiritsemättä.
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
  - id: temperature
    kind: choice
    title:
      en: Is the valve hot or cold?
      fi: Onko venttiili kuuma vai kylmä?
    help:
      en: A valve that sticks hot often moves cold.
      fi: Kuumana takerteleva venttiili liikkuu usein kylmänä.
    options:
      - id: hot
        title: {en: Hot, fi: Kuuma}
        demanding: true
      - id: cold
        title: {en: Cold, fi: Kylmä}
  - id: moves
    kind: check
    title:
      en: Start the partial stroke. Did the valve move the agreed way towards its safe position?
      fi: Käynnistä osaisku. Liikkuiko venttiili sovitun matkan turva-asentoaan kohti?
    help:
      en: >-
        Use the parts that act in a trip, the solenoid too. Look at the stem, not only at the feedback. If
        it does not move, or stops short, it has failed: answer No.
      fi: >-
        Käytä laukaisussa toimivia osia, myös magneettiventtiiliä. Katso karaa, älä vain asentotietoa. Jos
        venttiili ei liiku tai liike jää vajaaksi, se on viallinen: vastaa Ei.
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: no-sticking
    kind: check
    title:
      en: Did it start at once, and move without sticking?
      fi: Lähtikö se heti liikkeelle ja liikkuiko se takertelematta?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: returns
    kind: check
    title:
      en: Did it return to its running position?
      fi: Palasiko se ajoasentoonsa?
    on_no: fail
    failure: {mode: SPO, class: safe}

restore:
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: Any travel stop is off, so that the valve can make its full stroke in a trip.
      fi: Mahdollinen iskunrajoitin on poistettu, jotta venttiili pääsee laukaisussa perille.
