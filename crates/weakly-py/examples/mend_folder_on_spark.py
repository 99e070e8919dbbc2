"""Mends a folder of GeoParquet files on Spark.

    python mend_folder_on_spark.py parcels/ valid/ --master 'local-cluster[2,1,1024]'

SQL counts the invalid shapes. The mending is a task for each file, which runs the `weakly` command, because Spark's own
writer would drop the files' `geo` metadata and with it the CRS. Every executor must see both folders at the same paths.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import pyspark
from pyspark.sql import SparkSession

import weakly.spark


def start(master: str) -> Any:
    builder = SparkSession.builder.master(master).config("spark.ui.enabled", "false")
    if master.startswith("local"):
        # Executors on this machine use this Python and its Spark, and listen on loopback only.
        os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1", SPARK_SCALA_VERSION="2.13")
        os.environ.setdefault("SPARK_HOME", str(Path(pyspark.__file__).parent))
    return builder.getOrCreate()


def count_invalid(spark: Any, folder: Path) -> int:
    weakly.spark.register(spark)
    shapes = spark.read.schema("geometry binary").parquet(
        str(folder), recursiveFileLookup=True, pathGlobFilter="*.parquet"
    )
    return int(shapes.where("not weakly_is_valid(geometry)").count())


def mend_folder(spark: Any, source: Path, target: Path) -> list[str]:
    """Returns what went wrong, for each file where something did."""
    source, target = source.resolve(), target.resolve()

    def mend(path: Path) -> list[str]:
        new = target / path.relative_to(source)
        new.parent.mkdir(parents=True, exist_ok=True)
        command = [sys.executable, "-m", "weakly", "make-valid", "-q", "--threads", "1", str(path), "-o", str(new)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        return [done.stderr.strip() or f"{path}: exit code {done.returncode}"] if done.returncode else []

    paths = sorted(source.rglob("*.parquet"))
    return list(spark.sparkContext.parallelize(paths, max(len(paths), 1)).flatMap(mend).collect())


def main() -> int:
    parser = argparse.ArgumentParser(description="Mends a folder of GeoParquet files on Spark.")
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--master", default="local[*]")
    args = parser.parse_args()
    spark = start(args.master)
    print(count_invalid(spark, args.source), "shapes are invalid")
    faults = mend_folder(spark, args.source, args.target)
    print(f"{count_invalid(spark, args.target)} are invalid after mending", *faults, sep="\n")
    return 2 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
