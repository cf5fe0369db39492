/** Texts of the work list and a tag's screen. */
export const WORK = {
  "A failure of this tag has not been sent yet.": "Tämän position vikaa ei ole vielä lähetetty.",
  "A pass clears nothing until the repair is logged.":
    "Läpäisty testi ei kuittaa vikaa ennen kuin korjaus on kirjattu.",
  "About {n} min": "Noin {n} min",
  "All areas": "Kaikki alueet",
  "All tags": "Kaikki positiot",
  "An approved pass of {tests} clears it.": "Vika kuittaantuu, kun testi {tests} on läpäisty ja hyväksytty.",
  "Another test": "Muu testi",
  Area: "Alue",
  "Carry on": "Jatka",
  "Due at once.": "Testattava heti.",
  "Due at once: a limit was tightened.": "Testattava heti: rajaa on tiukennettu.",
  "Due at once: its last test could not be carried out.": "Testattava heti: edellistä testiä ei voitu tehdä.",
  "Due at once: its last test failed.": "Testattava heti: edellinen testi hylättiin.",
  "Due at once: it was tested with an instrument since found out of tolerance.":
    "Testattava heti: testattu vertailulaitteella, joka on sittemmin ylittänyt toleranssinsa.",
  "Due at once: its redundant partner {tag} has failed.":
    "Testattava heti: rinnakkainen kanava {tag} on vikaantunut.",
  "Due at once: one of its channels has failed.": "Testattava heti: yksi sen kanavista on vikaantunut.",
  "Due at once: the device was replaced.": "Testattava heti: laite on vaihdettu.",
  "Due at once: the range or scaling was changed.":
    "Testattava heti: mittausaluetta tai skaalausta on muutettu.",
  "Failed.": "Vikaantunut.",
  "Failed. It has been repaired, and needs a retest.": "Vikaantunut. Korjattu, ja tarvitsee uusintatestin.",
  "Failed. Its retest awaits approval.": "Vikaantunut. Uusintatesti odottaa hyväksyntää.",
  "Failed. No repair has been logged.": "Vikaantunut. Korjausta ei ole kirjattu.",
  "Find any tag": "Hae positio",
  "First the repair must be logged in the office. Then an approved pass of {tests} clears it.":
    "Korjaus on ensin kirjattava toimistossa. Sen jälkeen vika kuittaantuu, kun testi {tests} on läpäisty ja hyväksytty.",
  "Force on": "Pakko-ohjaus päällä",
  "If it is dangerous, a pass clears nothing until the repair is logged in the office.":
    "Jos vika on vaarallinen, läpäisty testi ei kuittaa sitä ennen kuin korjaus on kirjattu toimistossa.",
  "If you repair it during this test, log that here and repeat the steps.":
    "Jos korjaat laitteen tämän testin aikana, kirjaa korjaus tähän ja toista vaiheet.",
  "It counts as failed until its repair is logged and a passing test is approved.":
    "Se lasketaan vialliseksi, kunnes korjaus on kirjattu ja läpäisty testi hyväksytty.",
  "Look for the same fault here. It takes an approved pass of {tests}.":
    "Etsi samaa vikaa tästä laitteesta. Testi {tests} on läpäistävä ja hyväksyttävä.",
  "No tag matches. Check the spelling and the area.": "Positiota ei löydy. Tarkista kirjoitusasu ja alue.",
  "No technician has a PIN yet. An admin sets them in the office.":
    "Yhdelläkään asentajalla ei ole vielä PIN-koodia. Ylläpitäjä asettaa ne toimistossa.",
  "No test can show that this fault is gone. The office closes it on evidence.":
    "Mikään testi ei osoita tämän vian poistuneen. Toimisto sulkee sen näytön perusteella.",
  "Nothing here. To test a tag that is not planned, search for it.":
    "Ei mitään. Jos haluat testata suunnittelemattoman position, hae se.",
  "Only mine": "Vain omat",
  "Partial test": "Osittainen testi",
  "Ready for offline?": "Valmis kentälle?",
  "Scan a label": "Lue QR-tarra",
  "Sent back by {name}": "Palauttanut {name}",
  "Show more: {n}": "Näytä lisää: {n}",
  Signed: "Allekirjoitettu",
  "Someone else": "Joku muu",
  "Start the test": "Aloita testi",
  State: "Tila",
  "Sync now": "Synkronoi nyt",
  "Take along: {tools}": "Ota mukaan: {tools}",
  "Test again": "Testaa uudelleen",
  "The register lacks {names}, so this test cannot be completed.":
    "Rekisteristä puuttuu {names}, joten testiä ei voi tehdä loppuun.",
  "This tablet does not have that version of the procedure.":
    "Tässä tabletissa ei ole sitä testausohjeen versiota.",
  "This tag has been retired.": "Tämä positio on poistettu käytöstä.",
  "This test is open in another tab or window, so it can only be read here.":
    "Tämä testi on auki toisessa välilehdessä tai ikkunassa, joten tässä sitä voi vain lukea.",
  "To do": "Tekemättä",
  Unlock: "Avaa",
  "Waiting for the first sync.": "Odotetaan ensimmäistä synkronointia.",
  "Who is testing?": "Kuka testaa?",
  "and also": "ja lisäksi",
  "due at once": "testattava heti",
  "due {day}": "määräpäivä {day}",
  or: "tai",
  "{mode}, found {day}.": "{mode}, havaittu {day}.",
  "“{title}”": "”{title}”",
};
