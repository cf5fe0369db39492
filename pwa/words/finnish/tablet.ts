/** Texts about the tablet itself: enrolling, storage and readiness. */
export const TABLET = {
  "A planned test has no approved procedure. Tell the office.":
    "Suunnitellulta testiltä puuttuu hyväksytty testausohje. Ilmoita toimistoon.",
  "A supervisor or an admin makes a one-time code in the office, under Tablets.":
    "Työnjohtaja tai ylläpitäjä luo kertakäyttöisen koodin toimiston Tabletit-sivulla.",
  "All work on this tablet is kept.": "Kaikki tämän tabletin työt säilyvät.",
  Cancel: "Peruuta",
  "Checking …": "Tarkistetaan …",
  "Choose Install app or Add to Home screen in the browser's menu.":
    "Valitse selaimen valikosta Asenna sovellus tai Lisää aloitusnäyttöön.",
  Code: "Koodi",
  Enrol: "Liitä",
  "Enrol in the demo": "Liitä esittelylaitokseen",
  "Enrol this tablet": "Liitä tämä tabletti",
  "Every planned test has its procedure.": "Jokaisella suunnitellulla testillä on testausohje.",
  "Lock or switch": "Lukitse tai vaihda",
  "Looking for the server": "Etsitään palvelinta",
  "No readings can be taken here": "Tässä ei voi kirjata lukemia",
  "No server": "Ei yhteyttä",
  "Not enrolled": "Ei liitetty",
  "Not ready for offline": "Ei valmis kentälle",
  "Nothing unsent": "Kaikki lähetetty",
  "Nothing yet.": "Ei vielä mitään.",
  "Open it again": "Avaa uudelleen",
  "Photos unsent: {n}": "Kuvia lähettämättä: {n}",
  "Ready for offline": "Valmis kentälle",
  "Sample data: not a real plant": "Esimerkkitietoja: ei oikea laitos",
  "Save unsent work as a file": "Tallenna lähettämättömät tiedostoksi",
  "Scan a QR code": "Lue QR-koodi",
  "Server reachable": "Palvelin vastaa",
  "Set up this tablet": "Ota tabletti käyttöön",
  "Signed on this tablet": "Tällä tabletilla allekirjoitetut",
  "Sync and check again": "Synkronoi ja tarkista uudelleen",
  "Tap Share, then Add to Home Screen, and work only in that app. Safari may clear what is stored here.":
    "Valitse Jaa ja sitten Lisää Koti-valikkoon, ja työskentele vain siinä sovelluksessa. Safari voi poistaa tänne tallennetut tiedot.",
  "The app has stopped": "Sovellus pysähtyi",
  "The app is not fully stored. Stay in reach of the server, and check again.":
    "Sovellus ei ole kokonaan tallessa. Pysy verkon alueella ja tarkista uudelleen.",
  "The app is stored, and starts with no network.": "Sovellus on tallessa ja käynnistyy ilman verkkoa.",
  "The browser has promised to keep the storage.": "Selain on luvannut säilyttää tiedot.",
  "The camera cannot be used. Allow it in the browser's settings, or type instead.":
    "Kameraa ei voi käyttää. Salli se selaimen asetuksissa tai kirjoita tieto käsin.",
  "The clock agrees with the server's.": "Kello on samassa ajassa kuin palvelimen.",
  "The clock is wrong by {minutes} min. Set it in the tablet's settings, and check again.":
    "Kello heittää {minutes} min. Korjaa se tabletin asetuksissa ja tarkista uudelleen.",
  "The server does not answer. Check the Wi-Fi, and try again.":
    "Palvelin ei vastaa. Tarkista langaton verkko ja yritä uudelleen.",
  "The server no longer knows this tablet, so sending is paused. Your work is kept. Enrol it again.":
    "Palvelin ei enää tunne tätä tablettia, joten lähetys on keskeytetty. Työsi säilyvät. Liitä tabletti uudelleen.",
  "The storage is nearly full. Delete other files or apps.":
    "Tallennustila on lähes täynnä. Poista muita tiedostoja tai sovelluksia.",
  "The work list is from {time}. Sync before you go.":
    "Työlista on haettu viimeksi {time}. Synkronoi ennen lähtöä.",
  "The work list was fetched at {time}.": "Työlista on haettu {time}.",
  "There is room for readings and photos.": "Lukemille ja kuville on tilaa.",
  "This address is plain HTTP. Without HTTPS the browser cannot keep the app for offline use or sign records. Ask the admin for the https:// address.":
    "Tämä osoite on salaamaton (HTTP). Ilman HTTPS:ää selain ei voi säilyttää sovellusta verkotonta käyttöä varten eikä allekirjoittaa pöytäkirjoja. Pyydä ylläpitäjältä https://-osoite.",
  "This browser cannot work offline. Use a current Chrome or Safari, and not a private window.":
    "Tämä selain ei toimi ilman verkkoa. Käytä ajantasaista Chromea tai Safaria, älä yksityistä ikkunaa.",
  "This tablet does not trust the server's certificate. Going past the warning is not enough: the browser will not keep the app for offline use.":
    "Tämä tabletti ei luota palvelimen varmenteeseen. Varoituksen ohittaminen ei riitä: selain ei säilytä sovellusta verkotonta käyttöä varten.",
  "Update now": "Päivitä nyt",
  "What was saved is still on the tablet. Do not clear the browser's data.":
    "Tallennetut tiedot ovat yhä tabletissa. Älä tyhjennä selaimen tietoja.",
  "With no network, unsent work can travel as a file. The office imports it under Tablets.":
    "Jos verkkoa ei ole, lähettämättömät työt voi viedä tiedostona. Se tuodaan toimiston Tabletit-sivulla.",
  "{n} unsent since {time}": "{n} lähettämättä {time} alkaen",
};
