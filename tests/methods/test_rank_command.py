import csv
import io
import json
from importlib.resources import files

import pytest
from django.core.management import CommandError, call_command

from methods.examples import start_project
from methods.services.runs import start_run
from tests.installation import Installation


def example(name):
    return files("methods.examples") / f"{name}.csv"


def rank(*arguments):
    out = io.StringIO()
    call_command("rank", *map(str, arguments), stdout=out, stderr=io.StringIO())
    return out.getvalue()


@pytest.mark.parametrize(("name", "method"), [("robot-arm", "vikor"), ("clutch", "fuzzy_topsis"), ("clutch", "prism")])
def test_a_file_and_its_project_give_the_same_result(cast, name, method):
    stored = start_run(start_project(cast.owner, "Case", name), cast.owner, method, simulation=None).result
    for row in stored["rows"]:
        del row["id"]
    assert json.loads(rank(example(name), "--method", method, "--format", "json")) == stored


def test_csv_keeps_text_as_text_and_lists_unrated_rows(tmp_path):
    file = tmp_path / "sheet.csv"
    file.write_text("Failure mode,S,O,D\n=1+1,2,3,4\nUnrated,9,,1\nWorst,9,9,9\n")
    lines = list(csv.DictReader(io.StringIO(rank(file, "--format", "csv"))))
    expected = [("1", "Worst", "729"), ("2", "'=1+1", "24"), ("", "Unrated", "")]
    assert [(line["rank"], line["name"], line["score"]) for line in lines] == expected


def test_a_simulation_repeats_with_its_seed():
    first = json.loads(rank(example("blood-transfusion"), "--method", "prism", "--draws", 500, "--format", "json"))
    seed = first["simulation"]["seed"]
    again = rank(example("blood-transfusion"), "--method", "prism", "--draws", 500, "--seed", seed, "--format", "json")
    assert json.loads(again) == first
    assert first["rows"][0]["simulation"]["p_top"] > 0.9


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--method", "magic"], "Must be one of rpn"),
        (["--params", "{"], "not valid JSON"),
        (["--params", '{"lambda": 1}'], "lambda: Unknown"),
        (["--draws", "0"], "draws"),
        (["--scale", "1"], "scale must be"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        rank(example("robot-arm"), *arguments)
    assert refusal.value.returncode == 2


def test_the_command_needs_no_data_folder_and_refuses_with_one_line(tmp_path):
    installation = Installation(tmp_path)
    del installation.env["DJANGO_SETTINGS_MODULE"]
    assert installation.run("rank", example("blood-transfusion")).stdout.splitlines()[1].split()[:2] == ["1", "FM3"]
    refused = installation.run("rank", "absent.xlsx", check=False)
    assert (refused.returncode, refused.stdout, len(refused.stderr.splitlines())) == (2, "", 1)
    assert not (tmp_path / "data").exists()
