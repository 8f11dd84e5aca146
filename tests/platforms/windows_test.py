"""What could differ in the tool on Windows. check.py runs these under Wine, on Linux."""

import fcntl
import json
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time
from pathlib import Path

import threads_test
from support import DIALECTS, Result, ToolTest, adt, dbf, names_table, run

# No code page has all of these, and the last two are surrogate pairs.
NAME = "Zoë Ж 中 𐐨😀"
PIPE = subprocess.PIPE


class WindowsTest(ToolTest):
    @property
    def program(self) -> Path:
        return Path(self.tool).parents[2] / "examples/cli/dialex.exe"

    def in_cmd(self, arguments: str) -> Result:
        """Wine would quote a list of arguments itself. A batch file's line is passed as it is."""
        script = self.write("line.bat", f'@"{windows_path(self.program)}" {arguments}\r\n')
        return run("env", "-C", str(self.folder), "wine", "cmd", "/c", windows_path(script))


def windows_path(path: str | Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


class Program(WindowsTest):
    def headers(self) -> str:
        return run("x86_64-w64-mingw32-objdump", "-p", str(self.program)).out

    def test_it_needs_only_libraries_of_windows(self) -> None:
        needed = {name.lower() for name in re.findall(r"DLL Name: (\S+)\.dll", self.headers())}
        self.assertIn("kernel32", needed)
        self.assertLessEqual(needed, {"kernel32", "msvcrt", "normaliz"})

    def test_the_default_nesting_fits_the_stack_of_every_thread(self) -> None:
        self.assertRegex(self.headers(), r"SizeOfStackReserve\s+0+800000\n")
        table = "A,B\n" + f"-1,{'x' * 1000}\n" * 2000
        for dialect in DIALECTS:
            nested = ["--where", "ABS(" * 128 + "A" + ")" * 128 + " = 1"]
            self.prints(self.query(dialect, table, *nested, "--count", "--threads", "3"), "2000\n")
            self.says(self.call("eval", "-d", dialect, "(" * 9000 + "1" + ")" * 9000), 1, "128")

    def test_threads_end_well(self) -> None:
        threads = threads_test.Threads()
        threads.test_a_notice_is_told_once_with_its_row()
        threads.test_skipped_rows()


class Arguments(WindowsTest):
    def test_they_are_unicode(self) -> None:
        result = self.call("eval", "-d", "micromine", f'UPPER([Ж]) + "{NAME}"', f"--var=Ж={NAME}")
        self.prints(result, f"{NAME.upper()}{NAME}\n")
        self.says(self.call("eval", "-d", "micromine", f"[{NAME}]"), 1, NAME)

    def test_quotes_backslashes_and_empty_arguments_arrive(self) -> None:
        values = ['a "b" c', "\\\\host\\dir with space\\", '\\"', '""', "a\tb", "/d", "%PATH%", ""]
        variables = [word for i, x in enumerate(values) for word in ("--var", f"V{i}={x}")]
        joined = ":'|':".join(f"V{i}" for i in range(len(values)))
        self.prints(self.call("eval", "-d", "mvbasic", joined, *variables), "|".join(values) + "\n")
        self.prints(self.query("micromine", "A\n5\n", "--add", "", "?[B] A+1"), "A,B\n5,6\n")

    def test_both_ways_of_quoting_in_cmd(self) -> None:
        self.prints(self.in_cmd('eval -d micromine "LEN(""a b"") + 1 < 5"'), "true\n")
        self.prints(self.in_cmd(r'eval -d micromine "LEN(\"a\b\") + 1"  '), "4\n")

    def test_wildcards_are_not_expanded(self) -> None:
        self.write("2003", "")
        self.prints(self.in_cmd("eval -d advantage 2*3"), "6\n")

    def test_a_slash_starts_no_option(self) -> None:
        self.says(self.call("schema", "/d"), 1, "cannot open")


class Paths(WindowsTest):
    def setUp(self) -> None:
        super().setUp()
        self.folder /= NAME
        self.folder.mkdir()

    def test_a_table_its_companions_and_its_alias(self) -> None:
        table = self.write("Жé.dbf", dbf([(b"A", "C", 1), (b"M", "M", 10)], [[b"\x82", b"1"]]))
        query = ["query", "-d", "advantage", windows_path(table)]
        self.says(self.call(*query), 1, windows_path(table), "Жé.dbt is missing")
        self.write("Жé.DBT", bytes(512) + b"\x82\r\n\x1a\x1a")
        self.write("Жé.cpg", "866")
        self.prints(self.call(*query), 'A,M\nВ,"В\r\n"\n')
        csv = self.write("Жé.csv", "A\n1\n")
        self.prints(self.call("query", "-d", "advantage", csv, "--where", "Жé->A = 1"), "A\n1\n")

    def test_an_advantage_table_and_its_memos(self) -> None:
        table = self.write(f"{NAME}.adt", adt([(b"M", 5, 9)], [struct.pack("<IIx", 64, 2)]))
        self.write(f"{NAME}.adm", b"\0\0\0\0\0\0\0\x08".ljust(512, b"\0") + b"ok")
        self.prints(self.call("query", "-d", "advantage", table), "M\nok\n")

    def test_items_a_dictionary_and_a_file_for_trans(self) -> None:
        (self.folder / "Ж").mkdir()
        for key in (NAME, "b", "C", "\uff21", "😀"):
            self.write(f"Ж/{key}", "P1\r\n")
        dictionary = self.write("Д", b"PART\xfeI\xfeTRANS(P, @RECORD<1>, 1, 'X')\n")
        parts = self.write(f"{NAME}.csv", "K,V\nP1,nut\n")
        files = ["--dict", dictionary, "--file", f"P={windows_path(parts)}"]
        # A shell's completion leaves the last backslash.
        result = self.call("query", "-d", "mvbasic", windows_path(self.folder / "Ж") + "\\", *files)
        self.prints(result, f"@ID,PART\nC,nut\n{NAME},nut\nb,nut\n\uff21,nut\n😀,nut\n")

    def test_a_missing_file_is_named(self) -> None:
        self.says(self.call("schema", str(self.folder / "中😀.csv")), 1, "cannot open 中😀.csv")


class LargeFiles(WindowsTest):
    """They are sparse, so they take no room."""

    def write_at(self, name: str, parts: dict[int, bytes]) -> str:
        with open(self.folder / name, "wb") as file:
            for offset, content in parts.items():
                file.seek(offset)
                file.write(content)
        return str(self.folder / name)

    def test_memos_past_2_and_4_gib(self) -> None:
        blocks = {(1 << 22) + 1: b"far", (1 << 23) + 1: b"further"}
        rows = [[str(block).encode()] for block in blocks]
        table = self.write("t.dbf", dbf([(b"M", "M", 10)], rows))
        memos = {512 * block: text + b"\x1a\x1a" for block, text in blocks.items()}
        self.write_at("t.dbt", memos)
        self.prints(self.call("query", "-d", "advantage", table), "M\nfar\nfurther\n")

    def test_records_past_2_gib(self) -> None:
        fields = [(f"F{i}".encode(), "C", 250) for i in range(250)]
        size, count = 1 + 250 * 250, 34_400
        header = bytearray(dbf(fields, [])[:-1])
        struct.pack_into("<I", header, 4, count + 1)
        start = len(header) + (count - 1) * size
        self.assertGreater(start, 1 << 31)
        table = self.write_at("t.dbf", {0: bytes(header), start: b" last".ljust(size + 9)})
        asked = ["--where", "F0 = 'last'", "--add", "N", "RECNO()", "--columns", "N"]
        result = self.call("query", "-d", "advantage", table, *asked)
        self.says(result, 1, f"record {count + 1}, at byte {start + size}")
        self.assertEqual(result.out, f"N\n{count}\n")


class Streams(WindowsTest):
    def test_every_byte_passes_through_a_pipe_and_through_files(self) -> None:
        cell = bytes(range(1, 256)).replace(b'"', b"") + b"\r\n\x1a\n\r"
        table = b'A\n"' + cell + b'"\nlast\n'
        query = ["query", "-d", "mvbasic", "-", "--marks", "raw", "--delimiter", "tab"]
        done = subprocess.run([self.tool, *query], input=table, capture_output=True, check=False)
        self.assertEqual((done.returncode, done.stdout), (0, table), done.stderr)
        self.write("in", table)
        self.assertEqual(self.in_cmd(" ".join(query) + " <in >out").status, 0)
        self.assertEqual((self.folder / "out").read_bytes(), table)

    def test_a_binary_table_on_standard_input(self) -> None:
        numbers = [0x1A, 0x0A0D, 0x0D0A1A00, 0]
        table = adt([(b"N", 11, 4)], [struct.pack("<i", each) for each in numbers])
        self.prints(self.query("advantage", table), "N\n" + "".join(f"{n}\n" for n in numbers))
        self.prints(self.call("eval", "-d", "mvbasic", "CHAR(0):CHAR(26):CHAR(10)"), "\0\x1a\n\n")

    def test_messages_end_with_a_line_feed_alone(self) -> None:
        self.assertRegex(self.call("eval", "-d", "advantage", "1 +").err, r"\A[^\r\x1b]+\n\Z")

    def test_a_closed_pipe_is_no_fault(self) -> None:
        table = self.write("t.csv", "A\n" + f"{'x' * 1000}\n" * 3000)
        command = [self.tool, "query", "-d", "mvbasic", table]
        with subprocess.Popen(command, stdout=PIPE, stderr=PIPE) as tool:
            assert tool.stdout and tool.stderr
            self.assertEqual(tool.stdout.readline(), b"A\n")
            tool.stdout.close()
            self.assertEqual((tool.stderr.read(), tool.wait()), (b"", 0))

    def test_a_full_disk_is_one(self) -> None:
        with open("/dev/full", "wb") as full:
            done = subprocess.run([self.tool, "--version"], stdout=full, stderr=PIPE, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, rb"cannot write the output: \w")

    def test_batch_answers_each_line_at_once(self) -> None:
        with subprocess.Popen([self.tool, "batch"], stdin=PIPE, stdout=PIPE, bufsize=0) as tool:
            assert tool.stdin and tool.stdout
            for end in (b"\n", b"\r\n"):
                tool.stdin.write(b'{"dialect":"mvbasic","expr":"2147483647 * 4"}' + end)
                self.assertTrue(select.select([tool.stdout], [], [], 60)[0])
                self.assertEqual(tool.stdout.readline(), b'{"id":null,"value":"8589934588"}\n')


class Console(WindowsTest):
    def shown(self, *arguments: str, typed: str = "") -> str:
        """Wine makes a console of a terminal, and draws it with escape sequences of its own."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 50, 200, 0, 0))
        modes = termios.tcgetattr(terminal)
        modes[6][termios.VSUSP] = 0
        termios.tcsetattr(terminal, termios.TCSANOW, modes)
        command = ["setsid", "--ctty", self.tool, *arguments]
        received = b""
        deadline = time.monotonic() + 60
        with subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=terminal) as tool:
            while time.monotonic() < deadline:
                if select.select([screen], [], [], 0.2)[0]:
                    received += os.read(screen, 65536)
                elif tool.poll() is not None:
                    break
                elif typed and not termios.tcgetattr(terminal)[3] & termios.ICANON:
                    os.write(screen, typed.encode())
                    typed = ""
            tool.kill()
        self.assertEqual(tool.returncode, 0, received)
        return re.sub(r"\x1b\[[\d;?]*[A-Za-z]", "", received.decode())

    def test_letters_are_shown_and_control_characters_are_not(self) -> None:
        table = self.write("t.csv", "A\nZoëЖ€\n\x1b[2J\n=Ж\n")
        shown = self.shown("query", "-d", "advantage", table)
        for part in ("ZoëЖ€", "\\x1B[2J", "'=Ж'"):
            self.assertIn(part, shown)

    def test_typed_letters_are_read_until_ctrl_z(self) -> None:
        request = {"dialect": "micromine", "expr": '"é" + "ж"'}
        typed = json.dumps(request, ensure_ascii=False) + "\r\x1a\r"
        self.assertIn('"value":"éж"', self.shown("batch", typed=typed))


class Encodings(WindowsTest):
    def test_code_pages_are_read_as_iconv_reads_them(self) -> None:
        singles = [bytes([byte]) for byte in range(0x80, 0x100)]
        seconds = [*range(0x40, 0x7F), *range(0x81, 0xFF)]
        pairs = [bytes([a, b]) for a in range(0x81, 0xC6) for b in seconds]
        tones = b"\xcc\xd2\xde\xec\xf2"
        accented = [bytes([a, b]) for a in b"aEoUy\xe2\xea\xf5\xfd" for b in tones]
        for name, letters in [
            *((f"cp{page}", singles) for page in (437, 850, 857, 866, 874, 1250, 1251, 1252, 1253)),
            *((name, singles) for name in ("ascii", "iso-8859-7", "koi8-u", "macintosh")),
            *((name, pairs) for name in ("cp932", "gbk", "cp949", "big5")),
            ("cp1258", accented),
        ]:
            # iconv leaves out what means nothing, and the tool marks it.
            iconv = ["iconv", "-c", "-f", name, "-t", "utf-8"]
            table = b"A\n" + b"".join(b"x" + each + b"  x\n" for each in letters)
            wanted = run(*iconv, stdin=table).out.split("\n")
            got = self.query("micromine", table, "--encoding", name, "--delimiter", "tab")
            for letter, line, right in zip([b"", *letters, b""], got.out.split("\n"), wanted):
                if "\ufffd" in line:
                    self.assertLessEqual(set(right), set(line), (name, letter))
                else:
                    self.assertEqual(line, right, (name, letter))
            self.assertEqual((got.status, got.out.count("\n")), (0, len(letters) + 1))

    def test_a_gap_in_a_code_page_draws_a_warning(self) -> None:
        for name, byte in (("1252", b"\x81"), ("1253", b"\xaa"), ("ascii", b"\xe9")):
            result = self.query("micromine", b"A\nx" + byte + b"\n", "--encoding", name)
            self.says(result, 0, "U+FFFD")
            self.assertEqual(result.out, "A\nx\ufffd\n")

    def test_no_letter_is_taken_for_a_similar_one(self) -> None:
        for language, letter in ((3, "Ā"), (3, "∞"), (3, "😀"), (2, "€"), (0x13, "é")):
            table = names_table(["A", "8", "?", "e"], "ascii", language)
            result = self.query("advantage", table, "--where", f"NAME = '{letter}'")
            self.says(result, 1, f"{ord(letter):04X} does not exist in")

    def test_typed_letters_are_found_in_the_tables_bytes(self) -> None:
        for name, stored, word in [
            ("gbk", "中乤".encode("gbk"), "中乤"),
            ("cp1251", "ёж".encode("cp1251"), "ёж"),
            ("cp1258", b"Vi\xea\xf2t", "Việt"),
        ]:
            table = dbf([(b"A", "C", 8)], [[stored], [b"x"]])
            asked = ["--encoding", name, "--where", f"A = '{word}'", "--count"]
            self.prints(self.query("advantage", table, *asked), "1\n")

    def test_the_forms_of_unicode(self) -> None:
        # Some pair is cut by the end of a block.
        table = "A\n" + f"{NAME}\n" * 6000
        for name in ("utf-16", "utf-16-be", "utf-32"):
            self.assertTrue(self.query("micromine", table.encode(name)) == Result(0, table, ""))
        self.says(self.query("micromine", "A\nx".encode("utf-16") + b"\0\xdc"), 1, "not UTF-16LE")

    def test_an_encoding_that_is_lacking_is_refused(self) -> None:
        for name in ("0", "1", "utf-7", "iso-2022-jp", "viscii", "1252//TRANSLIT"):
            self.says(self.query("micromine", "A\n", "--encoding", name), 2, "knows no encoding")
