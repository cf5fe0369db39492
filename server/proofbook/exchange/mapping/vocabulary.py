"""The headings that mills and SAP use, by the keys of the fields. Case, accents and punctuation do not count.

A heading under several fields goes to the one that its cells fit.
"""

# These say what the column is.
USUAL = {
    "tag": """tag id, tag nr, instrument tag, instrument no, device tag, position, positio, positionumero,
        laitepositio, laitetunnus, piiritunnus, automaatiopositio, laitepaikkatunnus""",
    "description": """desc, descr, service description, tag description, designation, kuvaus, laitteen nimi,
        position nimi, description of technical object, description of functional location, käyttökohde""",
    "area": "plant area, process area, plant section, department, tehdasalue, laitosalue, käyttöalue, osaprosessi",
    "kind": "kind, type, device type, device kind, equipment type, tyyppi, laitetyyppi, laiteryhmä, laitteen tyyppi",
    "type": "tyyppi, type a/b, tyyppi a/b",
    "manufacturer": "make, mfr, mfg, manuf, brand, manufacturer of asset, merkki, valm, laitevalmistaja",
    "model": """model no, model number, model code, type, device type, tyyppi, laitetyyppi, mallinumero,
        tyyppimerkintä, tyyppinimike, mallikoodi, valmistaja/malli, valmistaja ja malli, valmistaja/tyyppi,
        make/model, make and model, manufacturer/model""",
    "serial": """s/n, serial nr, ser no, ManufSerialNo., manufacturer serial number, valmistusnumero, valmistusnro,
        valm. sarjanro, valmistajan sarjanumero""",
    "range": """range, calibrated range, calibration range, cal range, measuring range, measurement range,
        instrument range, mittausalue, mitta-alue, viritysalue, kalibrointialue""",
    "range_low": """range min, min range, range from, lower range, lower range value, range lo, range lrv,
        calibrated range min, mittausalue min, alue min, alue ala, alue alku, mittausalue alku,
        mittausalue alaraja, viritysalue min""",
    "range_high": """range max, max range, range to, upper range, upper range value, range hi, range urv,
        calibrated range max, mittausalue max, mittausalue maks, alue max, alue maks, alue ylä, alue loppu,
        mittausalue loppu, mittausalue yläraja, viritysalue max""",
    "unit": "eng unit, eng units, engineering unit, engineering units, uom, range unit, yks, mittayksikkö",
    "trip_value": """trip, trip setpoint, trip point, trip limit, trip setting, trip level, trip sp, laukaisuraja,
        lukitusarvo, laukaisupiste, suojausraja""",
    "trip_direction": "trip dir, trip high/low, laukaisusuunta, lukitussuunta",
    "reset_value": "reset point, reset setpoint, palautusarvo, palautusraja",
    "error_limit": """max error, allowed error, permitted error, allowed deviation, sallittu virhe, sall. virhe,
        sallittu poikkeama, sall. poikkeama, virheraja""",
    "stroke_time_s": "max stroke time, stroke time limit, closing time limit, sallittu sulkeutumisaika",
    "response_time_s": "max response time, response time limit, sallittu vasteaika",
    "test_interval_months": """interval, test interval, proof test interval, testing interval, test period, pti,
        testiväli, koestusväli, tarkastusväli, määräaikaistestausväli, testausjakso""",
    "full_interval_months": "full test interval, full interval, täyden testin väli",
    "in_service_since": """installed, installed on, install date, installation date, date installed, in service,
        in service date, commissioned, commissioning date, start-up date, asennettu, asennuspäivä, asennuspvm,
        käyttöönottopvm, käyttöönottopäivämäärä, käytössä alkaen""",
    "last_tested": """last test, last test date, last proof test, last proof test date, date of last test,
        date last tested, previous test, viimeksi testattu, viimeisin koestus, edellinen koestus, koestettu,
        viim. testi, viim. testaus, testaus viimeksi, testaus viimeisin, testaus edellinen""",
    "tested_on": """test date, date of test, date tested, tested, last test, last test date, proof test date,
        testipäivä, testauspäivä, testauspvm, testipvm, koestuspäivä, koestuspvm, suorituspäivä, päivä""",
    "result": """result, pass/fail, passed/failed, p/f, ok/nok, test result, verdict, outcome, tulos, testitulos,
        testin tulos, testauksen tulos, lopputulos, hyväksytty/hylätty, hyv/hyl""",
    "last_result": """result, pass/fail, p/f, ok/nok, test result, last test result, verdict, tulos, testitulos,
        testin tulos, viimeisin tulos, hyväksytty/hylätty""",
    "lambda_du": "ldu, dangerous undetected",
    "lambda_dd": "ldd, dangerous detected",
    "source": "data source, tietolähde",
    "function": "sif no, sif id, sif tag, turvatoiminto, suojaus, lukitus",
    "required_sil": "sil target, target sil, sil level, sil-taso, tet-taso, eheystaso, sil-vaatimus",
    "vote": "voting, moon, äänestys",
    "certificate": "certificate no, cert no, todistus, todistusnro, kalibrointitodistus",
    "valid_until": "expires, expiry date, calibration due, voimassa, voimassa asti",
    "work_order": "order no, order number, wo, tilausnumero, työmääräin",
}

# These do too, unless the file has a column with a better heading.
SECOND_BEST = {
    "cause_tags": "cause, syy",
    "cause_words": "cause, syy",
    "tag": "functional loc., functional location, func. loc., floc, toimintopaikka",
    "description": "name, short text, lyhyt teksti, kohde",
    "area": "location, sijainti",
}

# These often mean something else, so they are only proposed.
DOUBTFUL = {
    "tag": "equipment, instrument, loop, id, TechIdentNo., sort field, laite, piiri, pos, koodi",
    "function": "ta nro, taj nro, tlj nro",
    "area": "system, section, plant, prosessi, järjestelmä, paikka",
    "kind": "object type, category, class, objektilaji, luokka",
    "manufacturer": "vendor, supplier, toimittaja",
    "range": "span, scale, asteikko, skaala",
    "range_low": "min, low, 4 ma",
    "range_high": "max, maks, high, 20 ma",
    "trip_value": "setpoint, sp, limit, raja, raja-arvo, asetusarvo",
    "trip_direction": "direction, suunta",
    "error_limit": "tolerance, accuracy, toleranssi, tarkkuus",
    # These may be what was measured, and not the limit.
    "stroke_time_s": "stroke time, closing time, sulkeutumisaika, ajoaika, iskuaika",
    "response_time_s": "response time, vasteaika",
    "test_interval_months": "cycle, frequency, test frequency, calibration interval, väli, jakso, kalibrointiväli",
    "last_tested": "test date, last calibrated, last calibration, testipäivä, testauspvm, kalibroitu",
    # An order's dates say when the work was planned or closed, and not that a test passed.
    "result": "passed, ok, hyväksytty, läpäisty",
    "last_result": "passed, hyväksytty, outcome",
    "tested_on": "bas. start date, actual finish, actual finish date, reference date, completed, valmistunut",
}

# Parts of a mill's word for a kind of device, by the kind that they suggest. The first that fits counts.
KIND_HINTS = {
    "solenoid-valve": "solenoid, magneettivent",
    "motor-valve": "motor valve, moottorivent",
    "pneumatic-valve": "valve, venttiili",
    "process-switch": "pressure switch, level switch, painekytkin, pintakytkin, virtauskytkin",
    "pressure-transmitter": "pressure, paine",
    "temperature-transmitter": "temperature, lämpötila",
    "level-transmitter": "level, pinta, pinnan",
    "flame-detector": "flame, liekki, liekin",
    "emergency-stop": "e-stop, emergency, hätä",
    "logic-solver": "plc, logiikka",
}

# A list names the motor, and the SIS trips its contactor or drive.
MOTOR_WORDS = ("motor", "moottori", "sahkomoottori", "pump", "pumppu", "fan", "puhallin")
