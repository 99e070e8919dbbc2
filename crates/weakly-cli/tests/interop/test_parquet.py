"""GeoParquet, through pyarrow."""

import json
import uuid
from datetime import UTC, date, datetime, time
from decimal import Decimal

import geopandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely


class Wkb(pa.ExtensionType):
    """pyarrow stores this as Parquet's own geometry type."""

    def __init__(self, metadata=b"{}"):
        self.metadata = metadata
        super().__init__(pa.binary(), "geoarrow.wkb")

    def __arrow_ext_serialize__(self):
        return self.metadata

    @classmethod
    def __arrow_ext_deserialize__(cls, _storage, metadata):
        return cls(metadata)


def chunks(path):
    metadata = pq.read_metadata(path)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    return [[group.column(column) for column in range(group.num_columns)] for group in groups]


@pytest.mark.parametrize("compression", [None, "snappy", "gzip", "brotli", "lz4", "zstd"])
@pytest.mark.parametrize("version", ["1.0", "2.0"])
def test_all_but_the_geometry_is_carried_over(tmp_path, frame, areas, mended, compression, version):
    path = tmp_path / "a.parquet"
    frame = frame.assign(tags=[{"a": [n, None]} for n in range(6)]).set_index("big")
    frame.to_parquet(
        path,
        compression=compression,
        data_page_version=version,
        row_group_size=2,
        write_covering_bbox=True,
        write_page_index=True,
    )
    old, old_chunks = pq.read_table(path), chunks(path)
    path = mended(path)
    new = pq.read_table(path)
    assert new.schema == old.schema
    assert new.drop_columns(["geometry", "bbox"]) == old.drop_columns(["geometry", "bbox"])
    assert new["geometry"][0] == old["geometry"][0]
    assert geopandas.read_parquet(path).area.fillna(0).tolist() == [*areas, 0]
    assert geopandas.read_parquet(path, bbox=(30, 10, 38, 20)).empty
    for metadata in (new.schema.metadata, pq.read_metadata(path).metadata):
        about = json.loads(metadata[b"geo"])["columns"]["geometry"]
        assert (about["geometry_types"], about["bbox"]) == (["Polygon", "MultiPolygon"], [0, 0, 69, 9])
        assert metadata[b"pandas"] == old.schema.metadata[b"pandas"]

    def facts(groups):
        return [
            [(it.compression, it.num_values, it.is_stats_set, it.has_column_index, it.has_offset_index) for it in group]
            for group in groups
        ]

    assert facts(chunks(path)) == facts(old_chunks)
    assert next(it for it in chunks(path)[0] if it.path_in_schema == "bbox.ymax").statistics.max == 4


def test_parquet_s_own_type_keeps_its_statistics_true(tmp_path, frame, mended, geojson):
    path = tmp_path / "a.parquet"
    shapes = pa.ExtensionArray.from_storage(
        Wkb(json.dumps({"crs": frame.crs.to_json_dict()}).encode()), pa.array(frame.geometry.to_wkb())
    )
    pq.write_table(pa.table({"outline": shapes}), path, store_schema=False)
    assert geojson(path)["crs"]["properties"]["name"].endswith("EPSG::27700")
    [[chunk]] = chunks(path := mended(path))
    assert (chunk.geo_statistics.geospatial_types, chunk.geo_statistics.xmax, chunk.geo_statistics.ymax) == (
        [3, 6],
        69,
        9,
    )
    assert str(pq.ParquetFile(path).schema.column(0).logical_type).startswith("Geometry")


def test_attributes_reach_text(tmp_path, geojson):
    cases = {
        "unsigned": (pa.array([2**64 - 1], pa.uint64()), 2**64 - 1),
        "single": (pa.array([0.1], pa.float32()), 0.1),
        "half": (pa.array([1.5]).cast(pa.float16()), 1.5),
        "nan": (pa.array([float("nan")]), "NaN"),
        "decimal": (pa.array([Decimal("-0.050")], pa.decimal128(30, 3)), -0.05),
        "date": (pa.array([date(1969, 7, 20)]), "1969-07-20"),
        "time": (pa.array([time(1, 2, 3, 4)]), "01:02:03.000004"),
        "utc": (pa.array([datetime(2020, 1, 1, tzinfo=UTC)]), "2020-01-01T00:00:00Z"),
        "nanoseconds": (pa.array([-1], pa.timestamp("ns")), "1969-12-31T23:59:59.999999999"),
        "uuid": (pa.array([uuid.UUID(int=255).bytes], pa.uuid()), str(uuid.UUID(int=255))),
        "bytes": (pa.array([b"\0\xff"]), "00FF"),
        "category": (pa.array(["é\n"]).dictionary_encode(), "é\n"),
        "nothing": (pa.nulls(1), None),
        "map": (
            pa.array([[(1, "a"), (2, None)]], pa.map_(pa.int8(), pa.string())),
            [{"key": 1, "value": "a"}, {"key": 2, "value": None}],
        ),
    }
    nested = [[{"a": [[1], [], None, [2, None]], "b": None}, None, {"a": None, "b": {"c": True}}]]
    cases["nested"] = (pa.array(nested), nested[0])
    columns = {name: array for name, (array, _) in cases.items()}
    pq.write_table(
        pa.concat_tables([pa.table({**columns, "geometry": [shapely.Point(1, 2).wkb]})] * 3), tmp_path / "a.parquet"
    )
    found = [feature["properties"] for feature in geojson(tmp_path / "a.parquet")["features"]]
    assert found == [{name: value for name, (_, value) in cases.items()}] * 3


def test_geoarrow_s_encodings_are_named(tmp_path, frame, weakly):
    frame.to_parquet(tmp_path / "a.parquet", geometry_encoding="geoarrow")
    assert "GeoArrow's encoding `polygon`" in weakly("check", tmp_path / "a.parquet", code=2).stderr


def test_an_empty_row_group_and_delta_encodings_survive(tmp_path, frame, mended):
    table = pa.table({"name": frame.name, "geometry": frame.geometry.to_wkb(), "other": frame.name})
    encodings = {"name": "DELTA_LENGTH_BYTE_ARRAY", "geometry": "DELTA_BYTE_ARRAY"}
    with pq.ParquetWriter(
        tmp_path / "a.parquet", table.schema, use_dictionary=["other"], column_encoding=encodings
    ) as file:
        for part in (pa.concat_tables([table] * 100), table[:0], table[4:]):
            file.write_table(part)
    assert (
        pq.read_table(mended(tmp_path / "a.parquet"))["name"].to_pylist()
        == table["name"].to_pylist() * 100 + table["name"][4:].to_pylist()
    )


def test_an_emptied_shape_keeps_its_z(tmp_path, frame, mended):
    frame.geometry = frame.force_3d(5)
    frame.to_parquet(path := tmp_path / "a.parquet")
    table = pq.read_table(mended(path))
    assert json.loads(table.schema.metadata[b"geo"])["columns"]["geometry"]["geometry_types"] == [
        "Polygon Z",
        "MultiPolygon Z",
    ]
    assert shapely.from_wkb(table["geometry"][4].as_py()).wkt == "POLYGON Z EMPTY"


@pytest.mark.parametrize(("height", "bbox"), [(5, [0, 0, 5, 69, 9, 5]), (None, [0, 0, 69, 9])])
def test_gdal_s_infinite_sides_are_read_and_mended(tmp_path, frame, mended, height, bbox):
    shapes = frame.force_3d(height) if height else frame.geometry
    about = {"encoding": "WKB", "geometry_types": [], "bbox": [0, 0, float("inf"), 82, 17, -float("inf")]}
    geo = json.dumps({"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": about}})
    pq.write_table(pa.table({"geometry": shapes.to_wkb()}, metadata={"geo": geo}), path := tmp_path / "a.parquet")
    assert json.loads(pq.read_schema(mended(path)).metadata[b"geo"])["columns"]["geometry"]["bbox"] == bbox
