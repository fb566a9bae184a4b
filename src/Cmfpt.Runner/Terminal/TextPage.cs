using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// Plain paragraphs and tables with blank lines between them, the same on a terminal and in a pipe. All text is made
/// safe here.
/// </summary>
internal sealed class TextPage(TextWriter writer, int width)
{
    /// <summary>A matrix of more classes than this is summarised.</summary>
    public const int MostClasses = 30;

    private const string Gap = "  ";
    private bool started;

    public void Paragraph(string text)
    {
        Separate();
        Wrapped(text);
    }

    /// <summary>An item of a list, right below the last.</summary>
    public void Item(string text)
    {
        foreach (var (index, line) in Prose.Wrap(SafeText.Line(text), width - 4).Index())
        {
            writer.WriteLine((index == 0 ? Gap : Gap + Gap) + line);
        }
    }

    /// <summary>A line right below the last, never broken, such as a command to copy.</summary>
    public void Verbatim(string text) => writer.WriteLine(SafeText.Line(text));

    /// <summary>
    /// A table whose first <paramref name="labels"/> columns are set left and the rest right. One that is too wide goes
    /// on below, with the labels again.
    /// </summary>
    public void Table(string? title, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, int labels = 1)
    {
        string[][] cells = [.. rows.Prepend(header).Select(row => row.Select(SafeText.Line).ToArray())];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => SafeText.Width(row[column])))];
        int next = labels;
        do
        {
            Separate();
            if (title is not null && next == labels)
            {
                Wrapped(title);
            }

            List<int> columns = [.. Enumerable.Range(0, labels)];
            while (next < widths.Length && (columns.Count == labels || Span([.. columns, next]) <= width))
            {
                columns.Add(next++);
            }

            foreach (string[] row in cells)
            {
                writer.WriteLine((Gap + string.Join(Gap, columns.Select(column => Pad(row, column)))).TrimEnd());
            }
        } while (next < widths.Length);

        int Span(int[] columns) => columns.Sum(column => Gap.Length + widths[column]);

        string Pad(string[] row, int column)
        {
            string padding = new(' ', widths[column] - SafeText.Width(row[column]));
            return column < labels ? row[column] + padding : padding + row[column];
        }
    }

    /// <summary>A value for each pair of classes. Where the names make it too wide, columns go by number.</summary>
    public void Matrix(string title, IReadOnlyList<string> classes, Func<int, int, string> cell)
    {
        if (classes.Count > MostClasses)
        {
            Paragraph($"{title}: too large to show. --json and --out give it.");
            return;
        }

        const string corner = @"from \ to";
        int[] all = [.. Enumerable.Range(0, classes.Count)];
        int[] names = [.. classes.Select(name => SafeText.Width(SafeText.Line(name)))];
        bool numbered =
            names.Max() > 10
            && Math.Max(corner.Length, names.Max()) + names.Sum(name => Gap.Length + Math.Max(7, name)) + Gap.Length
                > width;
        Table(
            title,
            [corner, .. all.Select(target => numbered ? $"[{target + 1}]" : classes[target])],
            all.Select(source =>
                all.Select(target => cell(source, target))
                    .Prepend(numbered ? $"[{source + 1}] {classes[source]}" : classes[source])
            )
        );
    }

    public void Matrix(string title, ClassMatrix matrix)
    {
        double[] rising =
            matrix.Size <= MostClasses ? [] : [.. matrix.Entries().Where(value => !double.IsNaN(value)).Order()];
        if (rising.Length == 0)
        {
            Matrix(title, matrix.Classes, (source, target) => Prose.Number(matrix[source, target]));
            return;
        }

        Paragraph(
            $"{title}: from {Prose.Number(rising[0])} to {Prose.Number(rising[^1])} over {rising.Length:N0} pairs, "
                + "with half "
                + $"of them at most {Prose.Number(rising[(rising.Length - 1) / 2])}. --json and --out give all."
        );
    }

    private void Wrapped(string text)
    {
        foreach (string line in Prose.Wrap(SafeText.Line(text), width))
        {
            writer.WriteLine(line);
        }
    }

    private void Separate()
    {
        if (started)
        {
            writer.WriteLine();
        }

        started = true;
    }
}
