using System.Text.Json;

namespace Cmfpt.Formats;

/// <summary>
/// JSON as a table: a list of records, or an object from each id to its label, its labels or its record.
/// </summary>
internal static class JsonTable
{
    public static TableFile Open(InputFile file, string? encoding) =>
        JsonFile.Read(file, encoding, "JSON table", root =>
        {
            if (root.ValueKind == JsonValueKind.Array)
            {
                JsonElement[] items = [.. root.EnumerateArray()];
                return items.All(item => item.ValueKind == JsonValueKind.Object)
                        ? Listed(Records(items.Select(item => ((string?)null, item))))
                    : items.All(item => item.ValueKind == JsonValueKind.Array)
                        ? new TableFile(
                            file,
                            new(),
                            "JSON",
                            Lists([
                                .. items.Select(
                                    (item, index) => new Row(index + 1, [.. item.EnumerateArray().Select(Cells.Text)])
                                ),
                            ])
                        )
                    : Listed(
                        [new(0, ["class", ""]), .. items.Select(item => new Row(0, [Cells.Text(item), "-"]))],
                        hasIds: false
                    );
            }

            if (root.Member("nodes").ValueKind == JsonValueKind.Array)
            {
                throw file.Error(
                    "graphs in JSON are not read, but for GeoJSON and TopoJSON. Export it as GraphML or as an edge list."
                );
            }

            JsonProperty[] nodes = [.. root.EnumerateObject()];
            return nodes.Any(node => node.Value.ValueKind == JsonValueKind.Object)
                ? Listed(Records(nodes.Select(node => ((string?)node.Name, node.Value))))
                : Listed(
                    [
                        new(0, ["node", "class"]),
                        .. nodes.SelectMany(node => Labels(node.Value).Select(label => new Row(0, [node.Name, label]))),
                    ],
                    multiLabel: nodes.Any(node =>
                        node.Value.ValueKind == JsonValueKind.Array && node.Value.GetArrayLength() > 1
                    )
                );

            TableFile Listed(List<Row> rows, bool hasIds = true, bool multiLabel = false) =>
                TableFiles.Listed(file, "JSON", rows, hasIds, multiLabel);
        });

    private static Func<Rows> Lists(List<Row> rows) => () => new ListedRows(rows);

    private static IEnumerable<string> Labels(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? value.EnumerateArray().Select(Cells.Text).Distinct().DefaultIfEmpty("")
            : [Cells.Text(value)];

    private static List<Row> Records(IEnumerable<(string? Id, JsonElement Fields)> records)
    {
        var table = new AttributeTable();
        int count = 0;
        foreach (var (id, fields) in records)
        {
            if (id is not null)
            {
                table["node", count] = id;
            }

            table.Add(fields, count++);
        }

        return [.. table.Rows(count)];
    }

    /// <summary>Copies the members of an object into row <paramref name="index"/>.</summary>
    public static void Add(this AttributeTable table, JsonElement fields, int index)
    {
        foreach (
            JsonProperty field in fields.ValueKind == JsonValueKind.Object
                ? fields.EnumerateObject()
                : Enumerable.Empty<JsonProperty>()
        )
        {
            table[field.Name, index] = Cells.Text(field.Value);
        }
    }
}
