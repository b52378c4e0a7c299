import tomllib

from desktop.setup.places import find
from storage.site import load_site
from storage.site.explain import table_in
from storage.site.schema import SiteTable
from tests.desktop.setup.crew import retype, until
from widgets.setup.sheets import SHEETS


def saved(console):
    console.crew.apply()
    until(lambda: console.host.outcome and console.window.station is console.host.station)
    assert console.host.outcome.is_applied, console.host.outcome
    return tomllib.loads(console.path.read_text())["units"][0]


def test_every_field_is_a_key_of_the_site_file_and_is_found_again():
    for sheet in SHEETS.values():
        base = (("units", 0) if sheet.of_unit else ()) + ((*sheet.each.key, 0) if sheet.each else ())
        for group in sheet.groups:
            for field in group.fields:
                path, table = (*base, *((*group.rows.key, 0) if group.rows else ()), *field.key), SiteTable
                for step in filter(lambda step: isinstance(step, str), path):
                    table = table_in(table.model_fields[step].annotation)
                assert find(path).field.key == field.key


def test_fields_are_typed_in_the_crews_units_and_the_untouched_do_not_creep(console):
    crew = console.crew
    crew.open("Site")
    crew.enter("Length", "ft")
    crew.open("Limits")
    assert crew.field("Heave limit").box.text() == "4.0504"
    crew.enter("Heave limit", "70")
    assert crew.mistake_at("Heave limit") == "Too high: at most 65.617 ft."
    assert not crew.page.apply.isEnabled()
    crew.enter("Heave limit", "4.0504")
    crew.open("Unit")
    crew.enter("To port", "-12,5")
    unit = saved(console)
    assert unit["well_centre_m"] == [0, -3.81, 0]
    assert unit["heave"] == {"limit_m": 1.2345678, "job_duration_s": 300, "predictor": "arx"}
    assert "# Ours\n[[units]]" in console.path.read_text()


def test_a_mistake_on_another_sheet_is_led_to(console):
    crew = console.crew
    crew.enter("Latitude", "60 38,7 N")
    crew.enter("Longitude", "3.726")
    crew.open("Limits")
    until(crew.page.find_mistake.isVisible)
    assert "Bow's heading" in crew.status
    crew.page.find_mistake.click()
    assert crew.mistake_at("Bow's heading") == "Fill this in."


def test_a_mooring_and_a_well_can_be_entered_from_nothing(console):
    crew = console.crew
    crew.enter("Watch the mooring", "Yes")
    crew.enter("Water depth", "200")
    crew.open("Limits")
    crew.enter("Warning radius", "10")
    crew.enter("Alarm radius", "15")
    crew.open("Line types")
    retype(crew.site.bar.name, "76 mm chain")
    crew.site.bar.add.click()
    crew.enter("Nominal diameter", "76")
    crew.enter("Grade of chain", "R4")
    crew.open("Lines")
    until(lambda: "Add at least one line." in crew.site.form.remark.text())
    crew.site.bar.add.click()
    for label, text in (
        ("Up", "-10"),
        ("Forward", "40"),
        ("Line type", "76 mm"),
        ("Unstretched length", "700"),
    ):
        crew.enter(label, text)
    assert crew.mistake_at("To port") == "Fill this in."
    for label, text, number in (("To port", "0", 0), ("Forward", "800", 1), ("To port", "0", 1)):
        crew.enter(label, text, number)
    until(lambda: "would break" in crew.site.form.remark.text())
    crew.enter("Unstretched length", "830")
    crew.open("Well")
    crew.enter("Judge the pressure", "Yes")
    figures = ["10", "20", "3000", "216", "127", "1400", "25"]
    for each, text in zip(crew.site.form.inputs[1:], figures, strict=False):
        retype(each.box, text)
    saved(console)
    unit = load_site(console.path).units[0].unit
    assert (unit.mooring.lines[0].anchor_m, unit.mooring.lines[0].length_m) == ((800, 0, -200), 830)
    assert unit.well.fracture_margin_Pa == 20e5


def test_a_presets_lines_stay_an_example_until_the_crew_takes_them_over(console):
    crew = console.crew
    crew.enter("Preset", "oc4-turbine")
    crew.open("Lines")
    assert not crew.field("Unstretched length").isEnabled()
    crew.site.bar.adopt.click()
    assert crew.field("Unstretched length").isEnabled()
    assert len(console.host.desk.editor.document["units"][0]["mooring"]["lines"]) == 3


def test_a_text_editors_change_is_shown_but_never_overwritten(console):
    crew = console.crew
    console.path.write_text(console.path.read_text().replace('"Rig"', '"Theirs"'))
    until(lambda: crew.field("Name").box.text() == "Theirs")
    assert "Rig will no longer be watched" in crew.status
    crew.enter("Name", "Mine")
    console.path.write_text(theirs := f"{console.path.read_text()}# More\n")
    before = console.host.station
    crew.apply()
    until(lambda: "changed elsewhere" in crew.status)
    assert (console.path.read_text(), console.host.station) == (theirs, before)
