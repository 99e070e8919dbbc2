"""Times Spark on one executor process and on two, over a folder of GeoParquet files made from a file of WKT.

python executors.py FILE.wkt
"""

import runpy
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import geopandas
import numpy as np
import shapely

import weakly.spark

EXAMPLE = runpy.run_path(str(Path(__file__).parents[1] / "examples/mend_folder_on_spark.py"))
FILES = 16
VERTICES_A_FILE = 3_000_000


def measure(executors: int, folder: Path) -> list[float]:
    """The best of three runs, as the first also starts the executors."""
    spark = EXAMPLE["start"](f"local-cluster[{executors},1,1024]")
    weakly.spark.register(spark)
    mended = spark.read.parquet(str(folder / "old")).selectExpr("sum(length(weakly_make_valid(geometry)))")
    jobs: list[Callable[[], object]] = [
        lambda: mended.write.format("noop").mode("overwrite").save(),
        lambda: EXAMPLE["mend_folder"](spark, folder / "old", folder / "new"),
    ]
    times = [min(timeit.repeat(job, number=1, repeat=3)) for job in jobs]
    spark.stop()
    return times


def main() -> None:
    shapes = shapely.from_wkt(Path(sys.argv[1]).read_text().splitlines())
    shapes = np.tile(shapes, max(1, VERTICES_A_FILE // shapely.get_num_coordinates(shapes).sum()))
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "old").mkdir()
        for number in range(FILES):
            geopandas.GeoDataFrame(geometry=shapes).to_parquet(
                Path(name) / f"old/{number}.parquet", use_dictionary=False
            )
        one, two = (measure(executors, Path(name)) for executors in (1, 2))
    print(f"{FILES * shapely.get_num_coordinates(shapes).sum()} vertices\n")
    print("| Job | One executor | Two | Ratio |\n|---|--:|--:|--:|")
    for job, slow, fast in zip(
        ["`weakly_make_valid` in SQL", "The example's task for each file"], one, two, strict=True
    ):
        print(f"| {job} | {slow:.1f} s | {fast:.1f} s | {slow / fast:.2f} |")


if __name__ == "__main__":
    main()
