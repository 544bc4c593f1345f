"""The .xlam as a file, judged by tools other than the one that wrote it."""

import re
import warnings
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
import xlwings
from openxml_audit import OpenXmlValidator
from pyopenvba import check_file
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_workbook
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS

from xlrisk.hosts.excel.addin import build_addin, python_of
from xlrisk.udfs.catalogue import FUNCTIONS


@pytest.fixture(scope="module")
def read_back(addin):
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        from oletools.olevba import VBA_Parser
    parser = VBA_Parser(str(addin))
    modules = {file.partition(".")[0]: code for _, _, file, code in parser.extract_macros()}
    parser.close()
    return modules


@pytest.mark.slow
def test_the_file_is_valid(addin):
    assert check_file(addin).issues == ()
    assert OpenXmlValidator().validate(addin).errors == []


@pytest.mark.slow
@pytest.mark.parametrize("is_64_bit", [True, False])
def test_static_analysis_finds_nothing(addin, is_64_bit):
    environment = ConditionalCompilationEnvironment(compiler_constants={"Win64": is_64_bit})
    findings = analyze_workbook(addin, conditional_compilation=environment)
    assert "ThisWorkbook" in findings
    assert {name: found for name, found in findings.items() if found} == {}


def test_the_source_is_within_what_vba_takes(read_back):
    assert "Workbook_Open" in read_back["ThisWorkbook"]
    for code in read_back.values():
        assert code.isascii()
        assert max(map(len, code.splitlines())) <= 1023
        assert not re.search(r"( _\r\n.*){25}", code)


def test_no_argument_has_a_name_that_vba_needs():
    """Import Functions cannot rename one, and a single such name stops every function."""
    in_generated_code = {"application", "err", "failed", "thisworkbook", "xlpy", "xlriskcall"}
    assert {"scale", "type", "date"} <= RESERVED_IDENTIFIERS
    for name, function in FUNCTIONS.items():
        taken = {*RESERVED_IDENTIFIERS, *in_generated_code, name.lower()}
        assert not taken & {argument.name.lower() for argument in function.arguments}, name


def test_only_worksheet_functions_show_in_the_wizard(read_back):
    shown = "".join(code for code in read_back.values() if "Option Private Module" not in code)
    assert re.findall(r"Public (?:Function|Sub) (\w+)", shown) == list(FUNCTIONS)


def test_every_function_has_its_category_and_help(addin, read_back):
    with zipfile.ZipFile(addin) as archive:
        workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    groups = workbook.find("{*}functionGroups")
    categories = dict(enumerate(groups, int(groups.get("builtInGroupCount")) + 1))
    code = read_back["XlriskFunctions"]
    for name, function in FUNCTIONS.items():
        description = re.search(rf' {name}\.VB_Description = "(.*)"', code)[1].replace('""', '"')
        number = re.search(rf' {name}\.VB_ProcData\.VB_Invoke_Func = " \\n(\d+)"', code)[1]
        category = categories[int(number)].get("name")
        helps = workbook.iterfind(f".//{{*}}definedName[@name='{name}']//{{*}}argumentDescription")
        assert re.fullmatch(re.sub(r"[^ -~]", "[^?]{1,2}", re.escape(function.help)), description)
        assert category == f"xlrisk: {function.category.value}"
        assert len(category) <= 32
        assert [item.text for item in helps] == [argument.help for argument in function.arguments]


def test_the_dll_is_declared_as_the_installed_xlwings_declares_it(read_back):
    def declarations(code):
        found = re.findall(r'PtrSafe Function XLPyDLLActivateAuto Lib "(\w+)-.*?" (.*)', code)
        return {dll: re.findall(r"ByRef|ByVal|As \w+", rest) for dll, rest in found}

    theirs = declarations((Path(xlwings.__file__).parent / "xlwings.bas").read_text("latin-1"))
    assert theirs.keys() == {"xlwings32", "xlwings64"}
    assert declarations(read_back["XlriskPython"]) == theirs


def test_a_build_is_repeatable_and_records_its_python(addin, interpreter):
    same = build_addin(interpreter) == addin.read_bytes()  # pytest would take minutes to diff them
    assert same
    assert python_of(addin.read_bytes()) == interpreter.python
