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
            "SELECT c.table_name, g.column_name, g.geometry_type_name "
            + "FROM gpkg_contents c LEFT JOIN gpkg_geometry_columns g USING (table_name) "
            + "WHERE c.data_type IN ('features', 'attributes') AND c.table_name <> 'layer_styles'";
        List<object[]> layers = [.. Query(connection, Contents).Skip(1)];
        List<object[]> areas = layers.FindAll(layer =>
            layer[2] is string kind
            && (kind.Contains("POLYGON", StringComparison.OrdinalIgnoreCase) || kind == "GEOMETRY")
        );
        object[] chosen = PolygonFiles.Layer(
            map.File,
            isTable || areas.Count == 0 ? layers : areas,
            layer => Cells.Text(layer[0]),
            asked,
            isTable ? Option.ClassSheet : Option.Layer
        );
        string table = Cells.Text(chosen[0]);
        List<Geometry> outlines = [];
        map.Attributes = AttributeTable.Of(Records());
        map.Notes.Add($"GeoPackage (layer {Phrases.Quote(table)})");
        return outlines;

        // The names and then each row, without the column of shapes, which goes to the outlines.
        IEnumerable<Row> Records()
        {
            string sql = $"SELECT * FROM \"{table.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
            int shape = -1;
            foreach (var (index, values) in Query(connection, sql).Index())
            {
                map.File.Cancellation.ThrowIfCancellationRequested();
                if (index == 0)
                {
                    shape = Array.FindIndex(values, name =>
                        string.Equals((string)name, chosen[1] as string, StringComparison.OrdinalIgnoreCase)
                    );
                }
                else
                {
                    outlines.Add(
                        shape >= 0 && !isTable && values[shape] is byte[] blob ? Outline(map.File, blob) : Polygon.Empty
                    );
                }

                IEnumerable<object> cells = values.Where((_, column) => column != shape);
                yield return new(index, [.. cells.Select(value => (value is byte[]) ? "" : Cells.Text(value))]);
            }
        }
    }

    /// <summary>The names of the columns, and then each row.</summary>
    private static IEnumerable<object[]> Query(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        using SqliteDataReader reader = command.ExecuteReader();
        yield return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        while (reader.Read())
        {
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
        }
    }

    /// <summary>Eight bytes and a box, whose size is in the flags, stand before the outline.</summary>
    private static Geometry Outline(InputFile file, byte[] blob) =>
        (blob[3] & 0x10) != 0
            ? Polygon.Empty
            : Wkb.Outline(file, blob.AsSpan(8 + ((int[])[0, 32, 48, 48, 64])[(blob[3] >> 1) & 7]));
}
