# Proofbook's own model procedure.
# The maker's own instructions come first.
id: function-end-to-end
version: 2
title:
  en: Safety function, end to end
  fi: Turvatoiminto päästä päähän
minutes: 20
reveals: [FTF, DOP]
end_to_end: true
event: true
tools:
  - en: The function's description, with its voting
    fi: Turvatoiminnon kuvaus äänestyksineen
  - en: A reference for the quantity
    fi: Suureen vertailulaite
  - en: Radio contact with the SIS terminal
    fi: Radioyhteys TAJ:n päätteelle

prepare:
  - id: control-room
    kind: confirm
    title:
      en: Tell the control room that the test begins
      fi: Ilmoita valvomoon, että testi alkaa
    help:
      en: The function will trip once for each voting combination. Record each of its tags.
      fi: Toiminto laukaistaan kerran kullakin äänestysyhdistelmällä. Kirjaa sen jokainen positio.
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
  - id: set-point
    kind: number
    title:
      en: Approach slowly, and record the value at which this channel trips
      fi: Lähesty hitaasti ja kirjaa arvo, jolla tämä kanava laukeaa
    when: trip_value
    target: {parameter: trip_value}
    tolerance: {parameter: trip_tolerance}
  - id: combinations
    kind: check
    title:
      en: Did it act in every voting combination that it is part of?
      fi: Toimiko se jokaisessa äänestysyhdistelmässä, johon se kuuluu?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  # What fails here is reported as a dangerous failure of the listed tag, and not of the record's.
  - id: cause
    kind: check
    title:
      en: Did this cause trip the function, as its vote requires?
      fi: Laukaisiko tämä syy toiminnon äänestyksensä mukaisesti?
    show: function
    when: causes
    each: causes
    on_no: fail
    failure: {mode: FTF, class: no-effect}
  - id: effect
    kind: check
    title:
      en: Did this go to its safe state?
      fi: Menikö tämä turvalliseen tilaan?
    show: function
    when: effects
    each: effects
    on_no: fail
    failure: {mode: FTF, class: no-effect}
  - id: other-effect
    kind: check
    title:
      en: Did this act too?
      fi: Toimiko myös tämä?
    show: function
    when: other_effects
    each: other_effects
    on_no: fail
    failure: {mode: FTF, class: no-effect}
  - id: response-time
    kind: number
    title:
      en: Time the trip from the sensor to the final element
      fi: Mittaa laukaisuaika anturilta kohteelle
    help:
      en: >-
        If the trip never gets there, it has failed: leave the time empty, and answer No above for what did
        not act.
      fi: >-
        Jos laukaisu ei mene perille, kyseessä on vika: jätä aika tyhjäksi ja vastaa edellä Ei sen
        kohdalla, mikä ei toiminut.
    unit: s
    stopwatch: true
    max: {parameter: response_time_s}
    failure: {mode: DOP, class: dangerous-undetected}
  - id: latches
    kind: check
    title:
      en: Does the trip stay on when its cause is gone?
      fi: Pysyykö laukaisu päällä, kun sen syy poistuu?
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}
  - id: resets
    kind: check
    title:
      en: Does it reset?
      fi: Kuittautuuko se?
    on_no: fail
    failure: {mode: SPO, class: safe}

restore:
  - id: in-service
    kind: confirm
    title:
      en: Return the device to service and tell the control room
      fi: Palauta laite käyttöön ja ilmoita valvomoon
    help:
      en: The trip is reset, and nothing is simulated.
      fi: Laukaisu on kuitattu eikä mitään simuloida.
