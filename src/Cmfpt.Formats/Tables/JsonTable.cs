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
                        ? Lists(file, [.. items.Select(ListRow)])
                    : Listed(
                        [new(0, ["class", ""]), .. items.Select(item => new Row(0, [Cells.Text(item), "-"]))],
                        hasIds: false
                    );
            }

            if (root.Member("nodes").ValueKind == JsonValueKind.Array)
            {
                throw file.Error(
                    $"it is a graph file, where a table is needed. If it is the graph, use "
                        + $"{Option.Format.Set(GraphFormat.NodeLink)}."
                );
            }

            JsonProperty[] nodes = [.. root.EnumerateObject()];
            if (nodes.Any(node => node.Value.ValueKind == JsonValueKind.Object))
            {
                return Listed(Records(nodes.Select(node => ((string?)node.Name, node.Value))));
            }

            var rows = nodes.SelectMany(node => Labels(node.Value).Select(label => new Row(0, [node.Name, label])));
            TableFile table = Listed([new(0, ["node", "class"]), .. rows]);
            table.IsMultiLabel = nodes.Any(node => node.Value.Items().Length > 1);
            return table;

            TableFile Listed(List<Row> rows, bool hasIds = true) => TableFile.Listed(file, "JSON", rows, hasIds);
        });

    private static TableFile Lists(InputFile file, List<Row> rows) =>
        new(file, new(), "JSON", () => new ListedRows(rows));

    private static Row ListRow(JsonElement list, int index) =>
        new(index + 1, [.. list.EnumerateArray().Select(Cells.Text)]);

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
        foreach (JsonProperty field in fields.Fields())
        {
            table[field.Name, index] = Cells.Text(field.Value);
        }
    }
}
