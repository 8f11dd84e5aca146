#!/usr/bin/env python3
"""Items, dictionaries and TRANS in the tool: multivalue_test.py DIALEX [unittest arguments]."""

import subprocess
from pathlib import Path

from support import Result, ToolTest, dbf, main

SAMPLES = Path(__file__).resolve().parent / "files" / "mv"
ORDERS = str(SAMPLES / "ORDERS")
PARTS = f"PARTS={SAMPLES / 'PARTS'}"


def marked(text: str, encoding: str = "utf-8") -> bytes:
    """With the marks that ^ and ] stand for."""
    return text.encode(encoding).replace(b"^", b"\xfe").replace(b"]", b"\xfd")


class MultiValueTest(ToolTest):
    def mv(self, *arguments: str) -> Result:
        return self.call("query", "-d", "mvbasic", *arguments)

    def with_dictionary(self, items: str, *arguments: str) -> Result:
        """Queries two items with a quantity and an amount."""
        base = "QTY^D^1\nAMOUNT^D money^2^MD2\n"
        path = self.write("dictionary", marked(base + items))
        return self.query("mvbasic", marked("1^2^500\n2^0^700\n"), "--dict", path, *arguments)


class Items(MultiValueTest):
    def test_the_default_output_is_the_key_and_the_whole_record(self) -> None:
        dump = marked("k1^Zoë^a]b\nk2\n")
        self.prints(self.query("mvbasic", dump), "@ID,@RECORD\nk1,Zoëþaýb\nk2,\n")
        self.prints(self.query("mvbasic", dump, "--marks", "^]"), "@ID,@RECORD\nk1,Zoë^a]b\nk2,\n")
        self.prints(
            self.query("micromine", dump, "--where", '[@RECORD] = "Zoëþaýb"', "--count"), "1\n"
        )
        self.assertIn("MultiValue", self.call("schema", ORDERS).out)

    def test_the_case_functions_keep_marks(self) -> None:
        dump = marked("k1^é]bÝ\n", "cp1252")
        for function, wanted in (("UPCASE", "É]BÝ"), ("DOWNCASE", "é]bÝ")):
            asked = ["--add", "C", f"{function}(@RECORD<1>)", "--columns", "C", "--marks", "^]"]
            result = self.query("mvbasic", dump, "--encoding", "1252", *asked)
            self.prints(result, f"C\n{wanted}\n")
        self.prints(self.call("eval", "-d", "mvbasic", 'UPCASE("é" : @VM : "b")'), "ÉýB\n")
        self.prints(self.call("eval", "-d", "mvbasic", 'UPCASE("Müller")'), "MÜLLER\n")

    def test_the_characters_of_marks_are_text_in_items(self) -> None:
        count = ["--marks", "^]", "--where", "DCOUNT(@RECORD, @VM) = 1", "--count"]
        self.prints(self.query("mvbasic", b"k1\xfex[1]\n", *count), "1\n")

    def test_expressions_see_the_bytes_of_the_file(self) -> None:
        asked = ["--where", '@RECORD<1> = "Köln"', "--add", "N", "LEN(@RECORD<1>) : @VM"]
        shown = "@ID,@RECORD,N\n1,Köln^2,{}]\n"
        asked += ["--marks", "^]"]
        self.prints(self.query("mvbasic", marked("1^Köln^2"), *asked), shown.format(5))
        legacy = marked("1^Köln^2", "cp1252")
        self.says(self.query("mvbasic", legacy, *asked), 0, "windows-1252", "--encoding")
        self.prints(self.query("mvbasic", legacy, *asked, "--encoding", "1252"), shown.format(4))
        self.says(self.query("mvbasic", legacy, "--encoding", "gbk"), 2, "bytes of marks")

    def test_a_dump_that_could_be_csv_needs_a_flag(self) -> None:
        dump = marked("nut^iron\n")
        self.says(self.query("mvbasic", dump), 0, "--items")
        self.prints(self.query("mvbasic", dump, "--items"), "@ID,@RECORD\nnut,iron\n")
        file = "F=" + self.write("dump", dump)
        looked_up = self.call("eval", "-d", "mvbasic", "TRANS(F, 'nut', 1, 'X')", "--file", file)
        self.prints(looked_up, "iron\n")

    def test_a_fault_names_the_item(self) -> None:
        self.says(self.mv(ORDERS, "--add", "X", "1 / (@ID - 1002)"), 1, 'record 2, item "1002"')
        self.says(self.mv(ORDERS, "--where", "QTY"), 1, "--dict")

    def test_a_table_has_a_key_and_a_record(self) -> None:
        add = ["--marks", "^", "--add", "X", "@id : '/' : @RECORD", "--columns", "X"]
        self.prints(self.query("mvbasic", "A,B,C\n1,2,3\n", *add), "X\n1/2^3\n")
        self.prints(self.query("mvbasic", "A,@ID,C\n1,2,3\n", *add), "X\n2/1^3\n")
        self.prints(
            self.query("mvbasic", "A,B\n1,2\n", "--columns", "@RECORD,@ID"), "@RECORD,@ID\n2,1\n"
        )
        fields = [(b"K", "C", 3), (b"D", "D", 8), (b"L", "L", 1), (b"N", "N", 5), (b"E", "N", 2)]
        table = dbf(fields, [[b"a", b"20200107", b"T", b"1.50", b""]])
        self.prints(self.query("mvbasic", table, *add), "X\na/19000^1^1.5^\n")
        self.says(self.query("mvbasic", table, "--where", "@DELETED"), 1, "@DELETED")

    def test_the_record_is_built_only_if_it_is_read(self) -> None:
        table = dbf([(b"K", "C", 1), (b"M", "M", 10)], [[b"a", b"1"]])
        self.prints(self.query("mvbasic", table, "--where", '@ID = "a"', "--count"), "1\n")
        self.says(self.query("mvbasic", table, "--where", "@RECORD", "--count"), 1, "memo")


class RawMarks(MultiValueTest):
    def raw(self, given: bytes, *arguments: str | bytes) -> bytes:
        command = [self.tool, *arguments, "-d", "mvbasic", "--marks", "raw"]
        done = subprocess.run(command, input=given, capture_output=True, timeout=120, check=True)
        self.assertEqual(done.stderr, b"")
        return done.stdout

    def test_bytes_and_marks_survive_a_round_trip(self) -> None:
        for cell in (marked("ýþ^é]x"), marked("Köln]é", "cp1252"), "ЖЖ".encode() + b"\xe9\xff\xfb"):
            self.assertEqual(self.raw(b"Q\n" + cell + b"\n", "query", "-"), b"Q\n" + cell + b"\n")
            copied = self.raw(b"Q\n" + cell, "query", "-", "--add", "R", "Q", "--columns", "R")
            self.assertEqual(copied, b"R\n" + cell + b"\n")
            self.assertEqual(self.raw(b"", "eval", "A", "--var", b"A=" + cell), cell + b"\n")
        column = marked("Q\n1^2\n3^4\n")
        self.assertEqual(self.raw(column, "query", "-"), column)

    def test_items_written_as_csv_are_the_same_items(self) -> None:
        written = self.raw(b"", "query", ORDERS)
        self.assertEqual(self.raw(written, "query", "-"), written)
        self.assertEqual(
            self.raw(written, "query", "-", "--where", "@RECORD<4,2>", "--count"), b"2\n"
        )

    def test_json_stays_utf8(self) -> None:
        written = self.raw(marked("Q\na]b\n"), "query", "-", "--format", "jsonl")
        self.assertEqual(written.decode(), '{"Q":"aýb"}\n')


class Dictionaries(MultiValueTest):
    def test_the_default_output_converts_each_value(self) -> None:
        files = ["--dict", str(SAMPLES / "D_ORDERS"), "--file", PARTS]
        self.prints(
            self.mv(ORDERS, *files, "--where", "TOTAL = 900"),
            "@ID,CUST,PLACED,PART,QTY,PRICE,TOTAL\n1001,C1,01/07/2020,P1ýP2,2ý3,1.50ý2.00,9.00\n",
        )

    def test_expressions_see_stored_values(self) -> None:
        items = "@ID^D^0\nKEY^D^0\nBOTH^V^AMOUNT + KEY; @1 * 2; @ + 1^MD1\n"
        add = ["--add", "X", "both + AMOUNT", "--where", "X > 1600", "--columns", "@ID,BOTH"]
        self.prints(self.with_dictionary(items, *add), "@ID,BOTH,X\n2,140.5,2105\n")

    def test_an_added_column_can_replace_an_item(self) -> None:
        add = ["--add", "QTY", "QTY + 1", "--where", "QTY = 1"]
        self.prints(self.with_dictionary("", *add, "--in-order"), "@ID,QTY,AMOUNT\n2,1,7.00\n")
        self.says(self.with_dictionary("", *add), 0, "--in-order")

    def test_a_table_can_have_a_dictionary(self) -> None:
        path = self.write("d", marked("N^D^2\nTWICE^I^N * unit.price^MD2\n"))
        table = "ID,Unit Price,N\n7,150,2\n"
        result = self.query("mvbasic", table, "--dict", path, "--columns", "ID,TWICE")
        self.prints(result, "ID,TWICE\n7,3.00\n")

    def test_an_item_matters_only_if_it_is_used(self) -> None:
        items = "@^PH^QTY\nLIST^PH^QTY\nBAD^I^1 +\nODD^D^x\n"
        items += "LOST^I^QTX\nUSER^I^LIST\nCALC^A^0^^^^^^A;1*2\n"
        self.prints(self.with_dictionary(items, "--columns", "QTY"), "QTY\n2\n0\n")
        self.prints(self.with_dictionary(items, "--count"), "2\n")
        for name, phrase in [
            ("LIST", '"PH"'),
            ("BAD", "1 +"),
            ("ODD", "field number"),
            ("LOST", "did you mean"),
            ("USER", "item LIST, which USER names"),
            ("CALC", "correlative"),
        ]:
            for flag in ("--where", "--columns"):
                self.says(self.with_dictionary(items, flag, name), 1, name, phrase)
        self.says(self.with_dictionary(items), 1, "--columns")

    def test_pick_items_with_a_plain_number(self) -> None:
        items = "SUM^A^2^Sum^^^^MR2^^R^9\n"
        self.prints(self.with_dictionary(items, "--columns", "SUM"), "SUM\n5.00\n7.00\n")

    def test_a_circle_is_shown(self) -> None:
        items = "TOP^I^A\nA^I^QTY + B\nB^I^C\nC^I^A\nSELF^I^SELF\n"
        self.says(self.with_dictionary(items, "--where", "TOP"), 1, "circle: A -> B -> C -> A")
        self.says(self.with_dictionary(items, "--columns", "SELF"), 1, "circle: SELF -> SELF")

    def test_a_long_chain_is_worked_out_once(self) -> None:
        items = "N0^I^QTY\nN1^I^N0\n"
        items += "".join(f"N{i}^I^N{i - 1} + 1 + 0 * N{i - 2}\n" for i in range(2, 2001))
        self.prints(self.with_dictionary(items, "--columns", "N2000"), "N2000\n2001\n1999\n")

    def test_an_item_fails_only_where_it_is_read(self) -> None:
        items = "EACH^I^AMOUNT / QTY\nSAFE^I^IF QTY THEN (EACH) ELSE -1\nNEXT^I^EACH + 1\n"
        self.prints(self.with_dictionary(items, "--columns", "SAFE"), "SAFE\n250\n-1\n")
        self.prints(self.with_dictionary(items, "--where", "QTY AND NEXT > 1", "--count"), "1\n")
        failed = self.with_dictionary(items, "--where", "NEXT", "--count")
        self.says(failed, 1, 'item "2": dictionary item EACH', '(AMOUNT is "700", QTY is "0")')
        skipped = self.with_dictionary(items, "--columns", "NEXT", "--skip-errors")
        self.assertEqual((skipped.status, skipped.out), (0, "NEXT\n251\n"))

    def test_warnings_name_the_item(self) -> None:
        items = "CODE^D^1^QQ7\nCALL^I^OCONV(QTY, 'QQ8')\n"
        self.says(self.with_dictionary(items, "--columns", "CODE"), 0, "item CODE", "QQ7")
        self.says(self.with_dictionary(items, "--where", "CALL", "--count"), 0, "item CALL", "QQ8")


class Lookups(MultiValueTest):
    def evaluate(self, expression: str, *files: str) -> Result:
        flags = [word for file in files for word in ("--file", file)]
        return self.call("eval", "-d", "mvbasic", expression, *flags)

    def test_every_kind_of_file(self) -> None:
        names = "DICT F=" + self.write("names", marked("NAME^D^1\nLOUD^I^UPCASE(NAME)\n"))
        dump = "F=" + self.write("dump", marked("P1^Zoë^150\n"))
        csv = "F=" + self.write("t.csv", "Name,@ID\nZoë,P1\n")
        fields = [(b"K", "C", 4), (b"NAME", "C", 6)]
        table = "F=" + self.write("t.dbf", dbf(fields, [[b"P1", "Zoë".encode("cp850")]], 2))
        for files in ([dump, names], [csv], [table]):
            self.prints(self.evaluate("XLATE('F', 'P1', 'NAME', 'X')", *files), "Zoë\n")
        self.says(self.evaluate("XLATE('F', 'P1', 'NAME', 'X')", dump), 1, '--file "DICT F=PATH"')
        self.says(
            self.evaluate("XLATE('F', 'P1', 'LOUD', 'X')", dump, names), 1, "LOUD", "computed"
        )

    def test_a_file_that_was_not_given(self) -> None:
        add = ["--add", "X", "TRANS(PARTS, @RECORD<3>, 1, 'X')", "--skip-errors"]
        self.says(self.mv(ORDERS, *add), 1, "--file PARTS=PATH")
        self.says(self.evaluate("1", "PARTS"), 2, "NAME=PATH")
        self.says(self.evaluate("1", PARTS, PARTS), 2, "twice")
        self.says(self.evaluate("1", "F=" + str(self.folder / "none")), 1, "cannot open")

    def test_a_repeated_key_draws_a_warning(self) -> None:
        result = self.evaluate("XLATE('F', 'a', 1, 'X')", "F=" + self.write("t", "K,V\na,1\na,2\n"))
        self.says(result, 0, 'repeats the key "a"')
        self.assertEqual(result.out, "1\n")

    def test_code_v_names_the_row(self) -> None:
        where = ["--file", PARTS, "--where", "TRANS(PARTS, K, 2, 'V') > 0", "--count"]
        result = self.query("mvbasic", "K\nP1\nP8\nP2\nP9\n", *where)
        self.says(result, 0, "row 2 (line 3): --where", "P8", "row 4 (line 5)", "P9")
        self.assertEqual((result.out, result.err.count("\n")), ("2\n", 2))


class ScalarArithmetic(MultiValueTest):
    def test_marks_draw_one_warning(self) -> None:
        dump = marked("1^5\n2^2]3\n3^4]5\n")
        for use in (["--where"], ["--add", "X"]):
            result = self.query("mvbasic", dump, *use, "@RECORD<1> * 2")
            self.says(result, 0, f'item "2": {" ".join(use)}', "--set VEC.MATH", "MULS")
            self.assertEqual(result.err.count("\n"), 1)
        paired = ["--where", "SUM(@RECORD<1> * @RECORD<1>) = 13", "--count", "--set", "VEC.MATH"]
        self.prints(self.query("mvbasic", dump, *paired), "1\n")
        self.says(self.call("eval", "-d", "mvbasic", "A + 1", "--var", "A=1ý2"), 0, "VEC.MATH")


if __name__ == "__main__":
    main()
