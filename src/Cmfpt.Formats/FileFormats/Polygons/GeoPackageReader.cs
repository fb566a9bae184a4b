using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using SQLitePCL;

namespace Cmfpt.Formats;

/// <summary>
/// Reads one layer of a GeoPackage. SQLite works on a copy in memory, so the file is never locked or changed.
/// </summary>
internal static class GeoPackageReader
{
    private const int ReadOnly = 4;

    /// <param name="map">Gets the attributes.</param>
    /// <param name="asked">The layer, if there are several.</param>
    /// <param name="isTable">
    /// Whether only the attributes are wanted, of any kind of layer. The outlines are then empty.
    /// </param>
    public static List<Geometry> Read(RawGraph map, string? asked, bool isTable) =>
        map.File.Parse(
            "GeoPackage",
            () =>
            {
                if (map.File.Sibling(".gpkg-wal")?.Head.IsEmpty == false)
                {
                    throw map.File.Error(
                        "another program has changes to it that are not written back yet. Close it there first."
                    );
                }

                // These two bytes ask for a write-ahead log, which a copy in memory cannot have.
                byte[] bytes = map.File.ReadAll();
                bytes[18] = bytes[19] = 1;
                using var pinned = new PinnedGCHandle<byte[]>(bytes);
                using SqliteConnection connection = Connect(map.File);
                connection.Open();
                raw.sqlite3_deserialize(
                    connection.Handle,
                    "main",
                    Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0),
                    bytes.Length,
                    bytes.Length,
                    ReadOnly
                );
                raw.sqlite3_db_config(connection.Handle, raw.SQLITE_DBCONFIG_ENABLE_VIEW, 0, out _);
                return Layer(map, connection, asked, isTable);
            }
        );

    private static SqliteConnection Connect(InputFile file)
    {
        try
        {
            return new("Data Source=:memory:;Pooling=False");
        }
        catch (TypeInitializationException error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw file.Error(
                "SQLite, which reads a GeoPackage, does not load here; on Linux it needs glibc 2.34. Export the map "
                    + "as GeoParquet or a shapefile.",
                cause: error
            );
        }
    }

    private static List<Geometry> Layer(RawGraph map, SqliteConnection connection, string? asked, bool isTable)
    {
        const string Contents =
            "SELECT c.table_name, g.column_name, upper(g.geometry_type_name), "
            + "(SELECT type FROM sqlite_master WHERE name = c.table_name COLLATE NOCASE) "
            + "FROM gpkg_contents c LEFT JOIN gpkg_geometry_columns g ON lower(g.table_name) = lower(c.table_name) "
            + "WHERE (g.table_name IS NOT NULL OR c.data_type IN ('attributes', 'aspatial')) "
            + "AND c.table_name <> 'layer_styles'";
        List<object[]> layers = [.. Query(connection, Contents).Skip(1)];
        object[] chosen = PolygonFiles.Layer(
            map.File,
            layers,
            layer => Cells.Text(layer[0]),
            asked,
            isTable,
            layer => Rank(layer) == 0 ? "which has no shapes"
                : Rank(layer) < Math.Max(2, layers.Max(Rank)) ? "which has no areas"
                : null
        );
        string table = Cells.Text(chosen[0]);
        if (chosen[3] is "view")
        {
            // A view is a program, which could run without end.
            throw map.File.Error($"layer {Phrases.Quote(table)} is a view, which is not read. Export it as a table.");
        }

        string sql = $"SELECT * FROM \"{table.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        List<object[]> rows = [.. Query(connection, sql)];
        int shape = Array.FindIndex(rows[0], name =>
            string.Equals((string)name, chosen[1] as string, StringComparison.OrdinalIgnoreCase)
        );
        map.Attributes = AttributeTable.Of(
            rows.Select(row => new Row(0, [.. row.Where((_, column) => column != shape).Select(Cells.Text)]))
        );
        map.Notes.Add($"GeoPackage (layer {Phrases.Quote(table)})");
        List<Geometry> shapes =
        [
            .. rows.Skip(1).Select(row => Outline(map.File, isTable ? null : row.ElementAtOrDefault(shape))),
        ];

        // The systems 0 and −1 are what writers put for none.
        const string Systems =
            "SELECT table_name, definition FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id) "
            + "WHERE srs_id > 0";
        map.Crs = shapes.Exists(Outlines.IsPoint) && shapes.TrueForAll(one => one is Point || one.IsEmpty)
            ? Query(connection, Systems).Skip(1).FirstOrDefault(system => system[0].Equals(chosen[0]))?[1] as string
            : null;
        return shapes;
    }

    /// <summary>Areas are likelier to be meant than points, and lines are of no use.</summary>
    private static int Rank(object[] layer) =>
        (layer[2] as string)?.Replace("MULTI", "", StringComparison.Ordinal) switch
        {
            null => 0,
            "LINESTRING" or "CURVE" or "COMPOUNDCURVE" or "CIRCULARSTRING" => 1,
            "POINT" => 2,
            _ => 3,
        };

    /// <summary>The names of the columns, and then each row.</summary>
    private static IEnumerable<object[]> Query(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        using SqliteDataReader reader = command.ExecuteReader();
        yield return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        while (reader.Read())
        {
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(Value)];
        }

        // SQLite widens a FLOAT, which would turn 0.7 into 0.699999988.
        object Value(int column) =>
            reader.GetValue(column) switch
            {
                double number when (float)number == number && reader.GetDataTypeName(column) == "FLOAT" =>
                    (object)(float)number,
                var value => value,
            };
    }

    /// <summary>Eight bytes and a box, whose size is in the flags, stand before the outline.</summary>
    private static Geometry Outline(InputFile file, object? value)
    {
        file.Cancellation.ThrowIfCancellationRequested();
        return value is byte[] { Length: > 0 } blob && (blob[3] & 0x10) == 0
            ? Wkb.Outline(file, blob.AsSpan(8 + ((int[])[0, 32, 48, 48, 64])[(blob[3] >> 1) & 7]))
            : Polygon.Empty;
    }
}
