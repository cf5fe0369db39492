id: my-procedure
version: 1
title: {en: My procedure, fi: Oma testausohje}
minutes: 15
reveals: [FTF]

prepare:
  - id: control-room
    kind: confirm
    title: {en: Tell the control room that the test begins, fi: "Ilmoita valvomoon, että testi alkaa"}

test:
  - id: works
    kind: check
    title: {en: "Does it trip?", fi: "Laukeaako se?"}
    on_no: fail
    failure: {mode: FTF, class: dangerous-undetected}

restore:
  - id: in-service
    kind: confirm
    title: {en: Return the device to service, fi: Palauta laite käyttöön}
