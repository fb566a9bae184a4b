using System.Text;
using static Cmfpt.Runner.Markup;

namespace Cmfpt.Runner;

/// <summary>A report, built from the top down. Every method takes plain text and escapes it.</summary>
internal sealed class ReportPage(string title, string subtitle)
{
    public const string FiguresFolder = "figures";
    private const int MostRows = 300,
        LongestCell = 80,
        LongestLine = 2000;

    private readonly StringBuilder body = new();
    private readonly List<(string Name, string Svg)> figures = [];

    /// <summary>Each figure's path in the output folder, and its SVG.</summary>
    public IReadOnlyList<(string Name, string Svg)> Figures => figures;

    /// <summary>Opens the report: what was found, then what must not be missed, then how sure it is.</summary>
    public void Findings(IEnumerable<string> alerts, string found, params IEnumerable<string> paragraphs)
    {
        Add("<section class=\"findings\">");
        Add($"<p>{Escape(found)}</p>");
        Each(alerts, alert => $"<p class=\"alert\">{Escape(alert)}</p>");
        Each(paragraphs.Where(text => text.Length > 0), text => $"<p>{Escape(text)}</p>");
        Add("</section>");
    }

    /// <summary>The few numbers to remember. Those that are undefined are left out.</summary>
    public void Tiles(params IEnumerable<(double Value, string Label)> tiles)
    {
        Add("<div class=\"tiles\">");
        Each(tiles.Where(tile => !double.IsNaN(tile.Value)), tile =>
            $"<div><b>{Words.Brief(tile.Value)}</b>{Escape(tile.Label)}</div>"
        );
        Add("</div>");
    }

    public void Heading(string text) => Add($"<h2>{Escape(text)}</h2>");

    public void Note(string text) =>
        Each(text.Length > 0 ? [text] : [], (string note) => $"<p class=\"note\">{Escape(note)}</p>");

    public void Figure(SvgCanvas canvas, string name, string caption)
    {
        figures.Add(($"{FiguresFolder}/{canvas.Name}.svg", canvas.ToSvg(name)));
        Add(
            $"<figure>\n{figures[^1].Svg}<figcaption><b>{Escape(name)}.</b> {Escape(caption)} "
                + $"<code>{figures[^1].Name}</code></figcaption>\n</figure>"
        );
    }

    /// <summary>A table whose first <paramref name="labels"/> columns are text and the rest numbers.</summary>
    public void Table(string caption, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, int labels = 1)
    {
        var all = rows.ToList();
        string cut =
            all.Count > MostRows ? $" The first {MostRows} of {all.Count:N0} rows; the CSV files hold all." : "";
        Add($"<div class=\"table\"><table>\n<caption>{Escape(caption + cut)}</caption>\n{Row("th", header)}");
        Each(all.Take(MostRows), row => Row("td", row));
        Add("</table></div>");

        string Row(string tag, IEnumerable<string> cells) =>
            "<tr>"
            + string.Concat(
                cells.Select(
                    (cell, column) =>
                        $"<{tag}{(column < labels ? "" : " class=\"number\"")}>{Escape(Words.Cut(cell, LongestCell))}</{tag}>"
                )
            )
            + "</tr>";
    }

    /// <summary>Ends the report with all that a reader needs to judge it and to repeat it.</summary>
    /// <param name="read">What was read, and what was dropped.</param>
    /// <param name="warnings">Every warning.</param>
    /// <param name="method">The solver, the error bound, the seed and the like.</param>
    /// <param name="command">The command line.</param>
    public ReportPage Close(
        IEnumerable<string> read,
        IEnumerable<string> warnings,
        IEnumerable<string> method,
        string command
    )
    {
        Heading("How this was made");
        List("What was read", read);
        List("Warnings", warnings.Distinct().DefaultIfEmpty("None."));
        List("Method", method);
        Add($"<h3>To repeat it</h3>\n<pre>{Escape(command)}</pre>");
        Note($"Written by cmfpt {Release.Version}. The method is that of Bassolas and Nicosia, arXiv:2011.06526.");
        return this;
    }

    /// <param name="chosen">The user's title, which moves the report's own into the line below.</param>
    public string ToHtml(string? chosen = null)
    {
        (string first, string second) = chosen is null ? (title, subtitle) : (chosen, $"{title} · {subtitle}");
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);

        // The policy is a second guard: whatever the page held, a browser would run nothing and fetch nothing.
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(first)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escape(first)}</h1>
            <p class="subtitle">{Escape(second)}</p>
            {body}</body>
            </html>

            """;
    }

    private void List(string heading, IEnumerable<string> items)
    {
        string[] all = [.. items];
        Add($"<h3>{heading}</h3>\n<ul>");
        Each(all.Take(MostRows), item => $"<li>{Escape(Words.Cut(item, LongestLine))}</li>");
        Add(all.Length > MostRows ? $"<li>And {all.Length - MostRows:N0} more: see result.json.</li></ul>" : "</ul>");
    }

    private void Each<T>(IEnumerable<T> items, Func<T, string> html) =>
        body.AppendJoin("", items.Select(item => html(item) + "\n"));

    private void Add(string html) => body.Append(html).Append('\n');
}
