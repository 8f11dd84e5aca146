#!/usr/bin/env python3
"""Writes a GeoPackage, and checks that the example keeps the features that SQLite's WHERE does.

Usage: geopackage_test.py EXAMPLE
"""

import datetime
import random
import sqlite3
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

# GDAL's batches have 65,536 rows.
ROWS = 140_000

TABLES = """
PRAGMA application_id = 1196444487;
PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT, srs_id INTEGER PRIMARY KEY, organization TEXT,
    organization_coordsys_id INTEGER, definition TEXT, description TEXT);
INSERT INTO gpkg_spatial_ref_sys VALUES ('none', -1, 'NONE', -1, 'undefined', '');
CREATE TABLE gpkg_contents (table_name TEXT PRIMARY KEY, data_type TEXT, identifier TEXT,
    description TEXT, last_change DATETIME, min_x DOUBLE, min_y DOUBLE, max_x DOUBLE,
    max_y DOUBLE, srs_id INTEGER);
INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('collars', 'features', -1);
CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT, geometry_type_name TEXT,
    srs_id INTEGER, z TINYINT, m TINYINT);
INSERT INTO gpkg_geometry_columns VALUES ('collars', 'geom', 'POINT', -1, 0, 0);
CREATE TABLE gpkg_data_columns (table_name TEXT, column_name TEXT, name TEXT, title TEXT,
    description TEXT, mime_type TEXT, constraint_name TEXT);
INSERT INTO gpkg_data_columns (table_name, column_name, constraint_name)
    VALUES ('collars', 'rock', 'rocks');
CREATE TABLE gpkg_data_column_constraints (constraint_name TEXT, constraint_type TEXT, value TEXT,
    min NUMERIC, min_is_inclusive BOOLEAN, max NUMERIC, max_is_inclusive BOOLEAN, description TEXT);
INSERT INTO gpkg_data_column_constraints (constraint_name, constraint_type, value, description)
    VALUES ('rocks', 'enum', '1', 'granite'), ('rocks', 'enum', '2', 'basalt'),
        ('rocks', 'enum', '5', 'shale');
CREATE TABLE collars (fid INTEGER PRIMARY KEY, geom POINT, hole TEXT, au REAL, dip FLOAT,
    depth SMALLINT, tag INTEGER, sealed BOOLEAN, drilled DATE, logged DATETIME, rock MEDIUMINT);
"""

ADD_VIEW = """
CREATE VIEW grades AS SELECT au FROM collars;
INSERT INTO gpkg_contents (table_name, data_type) VALUES ('grades', 'attributes');
"""
DROP_VIEW = "DROP VIEW grades; DELETE FROM gpkg_contents WHERE table_name = 'grades';"

# Each filter, and its meaning in SQL.
FILTERS = {
    "au > 9.5 .AND. depth < 100": "au > 9.5 AND depth < 100",
    "ISNULL(au) .AND. ISNULL(hole)": "au IS NULL AND hole IS NULL",
    "hole = 'Ås1' .AND. dip = 0.3": "hole GLOB 'Ås1*' AND dip = 0.3",
    "tag = 9007199254740993": "tag = 9007199254740993",
    "sealed .AND. au > 9": "sealed AND au > 9",
    "DTOS(drilled) = '196912'": "drilled LIKE '1969-12%'",
    "YEAR(TSTOD(logged)) = 1969 .AND. HOUR(logged) = 23": "logged LIKE '1969-%T23:%'",
    "rock = 'shale' .AND. au < 1": "rock = 5 AND au < 1",
    "ISNULL(rock) .AND. ISNULL(geom)": "rock IS NULL AND geom IS NULL",
    "RECNO() % 65536 = 1": "fid % 65536 = 1",
}


def feature(chance: random.Random) -> list[object]:
    moment = datetime.datetime(1969, 1, 1) + datetime.timedelta(seconds=chance.randrange(10**8))
    cells = [
        struct.pack("<2sBBiBIdd", b"GP", 0, 1, -1, 1, 1, chance.random(), chance.random()),
        chance.choice(["Ås", "DH"]) + str(chance.randrange(300)),
        chance.random() * 10,
        chance.randrange(9) / 10,
        chance.randrange(-5, 900),
        2**53 + chance.randrange(20),
        chance.randrange(2),
        moment.date().isoformat(),
        moment.isoformat(timespec="milliseconds") + "Z",
        chance.choice([1, 2, 5]),
    ]
    return [None if chance.random() < 0.1 else cell for cell in cells]


class GeoPackage(unittest.TestCase):
    path: Path
    database: sqlite3.Connection

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.path = Path(folder.name) / "holes.gpkg"
        cls.database = sqlite3.connect(cls.path)
        cls.addClassCleanup(cls.database.close)
        cls.database.executescript(TABLES)
        chance = random.Random(1)
        features = (feature(chance) for _ in range(ROWS))
        cls.database.executemany(f"INSERT INTO collars VALUES (NULL{', ?' * 10})", features)
        cls.database.commit()

    def run_example(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [EXAMPLE, str(self.path), *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)

    def test_keeps_what_sql_keeps(self) -> None:
        for text, sql in FILTERS.items():
            with self.subTest(text):
                query = f"SELECT fid FROM collars WHERE {sql} ORDER BY fid"
                expected = [str(fid) for (fid,) in self.database.execute(query)]
                done = self.run_example(text)
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                self.assertTrue(expected)
                kept = done.stdout.split()
                self.assertTrue(kept == expected, f"{kept[:9]}... are not {expected[:9]}...")

    def test_booleans_with_dates_are_right_or_refused(self) -> None:
        done = self.run_example("sealed .AND. DTOS(drilled) = '19691230'")
        if done.returncode != 0:
            self.assertIn("needs GDAL 3.8.3", done.stderr)
        else:
            query = "SELECT fid FROM collars WHERE sealed AND drilled = '1969-12-30' ORDER BY fid"
            expected = [str(fid) for (fid,) in self.database.execute(query)]
            self.assertEqual(done.stdout.split(), expected)

    def test_reports_faults(self) -> None:
        faults = [(["cu > 1"], "no field `cu`"), (["au > 1", "pits"], "no such layer")]
        for arguments, message in faults:
            done = self.run_example(*arguments)
            self.assertEqual(done.returncode, 1)
            self.assertIn(message, done.stderr)

    def test_refuses_a_layer_without_ids(self) -> None:
        self.addCleanup(self.database.executescript, DROP_VIEW)
        self.database.executescript(ADD_VIEW)
        done = self.run_example("au > 1", "grades")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("no integer key", done.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    EXAMPLE = sys.argv.pop()
    unittest.main()
