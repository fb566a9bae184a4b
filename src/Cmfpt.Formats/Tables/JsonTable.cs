using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Column = (string Name, System.Text.Json.JsonElement[] Cells);

namespace Cmfpt.Formats;

/// <summary>
/// JSON as a table: records in a list or on lines, an object from each id to its label, its labels or its record, and
/// the other forms that pandas writes.
/// </summary>
internal static partial class JsonTable
{
    public static TableFile Open(InputFile file, string? encoding)
    {
        if (!BetweenLines().IsMatch(file.HeadText))
        {
            return JsonFile.Read(file, encoding, "JSON table", root => Read(file, root));
        }

        using TextReader text = file.OpenText(encoding);
        byte[] list = Encoding.UTF8.GetBytes($"[{BetweenLines().Replace(text.ReadToEnd(), ",$0")}]");
        InputFile joined = file.Part(file.Name, () => new MemoryStream(list), _ => null);
        return JsonFile.Read(joined, null, "JSON table", root => Read(file, root));
    }

    private static TableFile Read(InputFile file, JsonElement root)
    {
        if (root.Member("nodes").ValueKind == JsonValueKind.Array)
        {
            throw file.Error(
                $"it is a graph file, where a table is needed. If it is the graph, use "
                    + $"{Option.Format.Set(GraphFormat.NodeLink)}."
            );
        }

        root = root.Member("schema").Has("fields") ? root.Member("data") : root;
        bool isList = root.ValueKind == JsonValueKind.Array;
        string[] keys = isList ? [] : [.. root.EnumerateObject().Select(field => field.Name)];
        JsonElement[] items = isList ? root.Items() : [.. root.EnumerateObject().Select(field => field.Value)];
        if (root.Member("data").Items() is [_, ..] data && (root.Has("columns") || root.Has("index")))
        {
            Column[] columns = Texts(root.Member("columns")) is [_, ..] names
                ? [.. names.Select((name, at) => (name, Array.ConvertAll(data, row => row[at])))]
                : [(Cells.Text(root.Member("name")) is [_, ..] own ? own : "class", data)];
            return Listed(file, "index", Texts(root.Member("index")), columns);
        }

        if (items.Any(item => item.ValueKind == JsonValueKind.Object))
        {
            string[] inner = [.. items.SelectMany(item => item.Fields()).Select(field => field.Name).Distinct()];
            bool areColumns = !isList && AreColumns(keys, inner, items);
            file.Chose("rows", areColumns ? "the inner keys" : "the records", "their keys and values", "");
            var fields = inner.Select(name => (name, Array.ConvertAll(items, item => item.Member(name))));
            return areColumns
                ? Listed(file, "index", inner, [.. keys.Zip(items.Select(Values))])
                : Listed(file, "node", keys, [.. fields]);
        }

        if (isList && items.All(item => item.ValueKind == JsonValueKind.Array))
        {
            List<Row> rows = [.. items.Select((row, line) => new Row(line + 1, Texts(row)))];
            return new(file, new(), "JSON", () => new ListedRows(rows));
        }

        int[] lengths = [.. items.Select(item => item.Items().Length).Distinct()];
        return lengths is [var length] && length > keys.Length && ColumnNames.AreUsual(keys)
            ? Listed(file, "", [], [.. keys.Zip(items.Select(item => item.Items()))])
            : Listed(file, "node", keys, [("class", items)]);
    }

    /// <summary>
    /// pandas writes an object for each column, where others write one for each node. Columns share their keys in
    /// order, and each holds one type. Then the usual names tell them, or else that they are the fewer and no numbers.
    /// </summary>
    private static bool AreColumns(string[] outer, string[] inner, JsonElement[] items) =>
        items.All(item => item.Fields().Select(field => field.Name).SequenceEqual(inner))
        && (AreNames(outer) != AreNames(inner) ? AreNames(outer) : outer.Length < inner.Length && !items.Any(IsMixed))
        && !(outer.All(key => Numbers.Is(key)) && !inner.All(key => Numbers.Is(key)) && outer.Length > 2);

    private static bool IsMixed(JsonElement record) =>
        Values(record).Select(cell => cell.ValueKind).ToHashSet()
            .IsSupersetOf([JsonValueKind.String, JsonValueKind.Number]);

    private static bool AreNames(string[] keys) =>
        ColumnNames.AreUsual(keys) || keys.Any(key => ColumnNames.IsOneOf(key, ColumnNames.Class));

    /// <summary>The columns after any ids. A list of labels beside the ids alone gives a row for each label.</summary>
    private static TableFile Listed(InputFile file, string idName, string[] ids, Column[] columns)
    {
        var table = new AttributeTable();
        var cells = columns.Select(column => (column.Name, column.Cells.Select(Cells.Text)));
        foreach (var (name, texts) in cells.Prepend((idName, ids)))
        {
            texts.Index().ToList().ForEach(cell => table[name, cell.Index] = cell.Item);
        }

        IEnumerable<Row> rows = table.Rows(columns is [] ? ids.Length : columns[0].Cells.Length);
        if (table.Names.Length != 2 || Array.FindAll(columns, HoldsLabels) is not [var (title, lists)])
        {
            return TableFile.Listed(file, "JSON", rows, hasIds: table.Names is not ["class"]);
        }

        string id = table.Names.First(name => name != title);
        rows = lists.SelectMany((list, row) => Labels(list).Select(label => new Row(0, [table[id, row], label])));
        TableFile labels = TableFile.Listed(file, "JSON", [new(0, [id, title]), .. rows]);
        labels.IsMultiLabel = lists.Any(list => list.Items().Length > 1);
        return labels;
    }

    // Under another name, a list of numbers may as well be a position or counts.
    private static bool HoldsLabels(Column column) =>
        column.Cells.SelectMany(cell => cell.Items()).Select(Cells.Text).FirstOrDefault() is { } first
        && (column.Name == "class" || !Numbers.Is(first));

    private static IEnumerable<string> Labels(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? Texts(value).Distinct().DefaultIfEmpty("") : [Cells.Text(value)];

    private static string[] Texts(JsonElement list) => Array.ConvertAll(list.Items(), Cells.Text);

    private static JsonElement[] Values(JsonElement record) => Array.ConvertAll(record.Fields(), field => field.Value);

    [GeneratedRegex(@"(?<=\})[ \t\r]*\n\s*\{")]
    private static partial Regex BetweenLines();
}
