using System.Runtime.InteropServices;

namespace Cmfpt.Formats;

/// <summary>Named columns of text with a cell for each node, filled in any order.</summary>
internal sealed class AttributeTable
{
    private readonly OrderedDictionary<string, List<string?>> columns = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Func<int, string>> defaults = new(StringComparer.Ordinal);

    public string[] Names => [.. columns.Keys];

    public string this[string name, int index]
    {
        get => columns[name].ElementAtOrDefault(index) ?? defaults.GetValueOrDefault(name)?.Invoke(index) ?? "";
        set
        {
            List<string?> cells = Declare(name);
            CollectionsMarshal.SetCount(cells, Math.Max(cells.Count, index + 1));
            cells[index] = value.Trim();
        }
    }

    /// <summary>From a row of names and the rows below it.</summary>
    public static AttributeTable Of(IEnumerable<Row> rows)
    {
        var table = new AttributeTable();
        string[]? names = null;
        foreach (var (index, row) in rows.Index())
        {
            names ??= row.Cells;
            for (int column = 0; column < names.Length && index > 0; column++)
            {
                table[names[column].Length > 0 ? names[column] : "index", index - 1] = row[column];
            }
        }

        return table;
    }

    public void SetDefault(string name, string value) => SetDefault(name, _ => value.Trim());

    public void SetDefault(string name, Func<int, string> cell)
    {
        Declare(name);
        defaults[name] = cell;
    }

    public IEnumerable<string> Column(string name, int count) =>
        Enumerable.Range(0, count).Select(index => this[name, index]);

    /// <summary>A header, then a row for each node, with a nameless last cell that keeps it from being blank.</summary>
    public IEnumerable<Row> Rows(int count)
    {
        string[] names = Names;
        return Enumerable
            .Range(0, count)
            .Select(index => new Row(0, [.. names.Select(name => this[name, index]), Phrases.Digits(index)]))
            .Prepend(new Row(0, [.. names, ""]));
    }

    private List<string?> Declare(string name) =>
        columns.TryGetValue(name, out var cells) ? cells : columns[name] = [];
}
