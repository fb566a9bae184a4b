using System.Text;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// One figure, which grows downward as rows are taken from it. OxyPlot's own exporter will not do: it holds one plot, has
/// no shapes with holes, and repeats its ids from figure to figure, which breaks a page that holds several.
/// </summary>
/// <param name="name">The stem of the figure's file, in plain letters.</param>
/// <param name="width">In pixels.</param>
internal sealed class SvgCanvas(string name, double width = SvgCanvas.FullWidth) : ClippingRenderContext
{
    public const double FullWidth = 920;
    private const double Margin = 6;

    /// <summary>Parts <c>^{</c> and <c>_{</c>, which OxyPlot would take for a superscript or a subscript.</summary>
    private const string Wedge = "\u2060";

    private readonly StringBuilder body = new();
    private double height = Margin;
    private int clips;

    public string Name => name;

    public double Width => width;

    /// <summary>Text that OxyPlot will draw letter for letter.</summary>
    public static string Literal(string text) =>
        SafeText.Line(text).Replace("{", Wedge + "{", StringComparison.Ordinal);

    /// <summary>Takes the next strip of the figure.</summary>
    public OxyRect Row(double tall)
    {
        height += tall;
        return new(Margin, height - tall, width - (2 * Margin), tall);
    }

    /// <summary>Takes strips, and divides them into panels of one size.</summary>
    public OxyRect[] Panels(int count, int columns, double tall)
    {
        OxyRect all = Row(tall * ((count + columns - 1) / columns));
        double wide = all.Width / columns;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(k => new OxyRect(all.Left + (k % columns * wide), all.Top + (k / columns * tall), wide, tall)),
        ];
    }

    /// <summary>The svg element, for a file of its own or for a page.</summary>
    public string ToSvg(string title) =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width:0}\" "
        + $"height=\"{height + Margin:0}\" viewBox=\"0 0 {width:0} {height + Margin:0}\" role=\"img\" "
        + $"font-family=\"{Lettering.Fonts}\">\n<title>{Markup.Escape(title)}</title>\n<rect width=\"100%\" "
        + $"height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n";

    /// <summary>One line of text, centred on <paramref name="y"/>.</summary>
    public void Text(
        double x,
        double y,
        string text,
        HorizontalAlignment align = HorizontalAlignment.Center,
        double size = Lettering.Size,
        OxyColor? colour = null,
        bool bold = false,
        double angle = 0
    ) =>
        DrawText(
            new(x, y),
            text,
            colour ?? Colours.Ink,
            null,
            size,
            bold ? FontWeights.Bold : FontWeights.Normal,
            angle,
            align,
            VerticalAlignment.Middle,
            null
        );

    /// <summary>Markers that are only strokes need some width.</summary>
    public static double Outline(MarkerType marker) =>
        marker is MarkerType.Plus or MarkerType.Cross or MarkerType.Star ? 2 : 0;

    public void Marker(ScreenPoint at, double radius, OxyColor colour, MarkerType marker = MarkerType.Circle) =>
        this.DrawMarker(at, marker, null, radius, colour, colour, Outline(marker), default);

    public void Fill(OxyRect box, OxyColor colour) => DrawRectangle(box, colour, OxyColors.Undefined, 0, default);

    /// <summary>
    /// Shapes given as path data, in units of <paramref name="unit"/> pixels from the corner of the box.
    /// </summary>
    public void Shapes(OxyRect box, double unit, IEnumerable<(string Path, OxyColor Fill)> shapes)
    {
        PushClip(box);
        Add(
            $"<g transform=\"translate({box.Left:0.#} {box.Top:0.#}) scale({unit:0.####})\" fill-rule=\"evenodd\" "
                + "stroke=\"#444\" "
                + $"stroke-opacity=\"0.45\" stroke-width=\"{0.3 / unit:0.###}\" stroke-linejoin=\"round\">"
        );
        foreach ((string path, OxyColor fill) in shapes)
        {
            Add($"<path d=\"{path}\"{Paint("fill", fill)}/>");
        }

        Add("</g>");
        PopClip();
    }

    /// <summary>Lines given as path data in the same units. With round ends, one of no length is a dot.</summary>
    public void Strokes(OxyRect box, double unit, string path, OxyColor colour, double thickness) =>
        Add(
            $"<path transform=\"translate({box.Left:0.#} {box.Top:0.#}) scale({unit:0.####})\" d=\"{path}\" "
                + $"fill=\"none\" stroke-linecap=\"round\"{Stroke(colour, thickness / unit, null)}/>"
        );

    public void Picture(OxyRect box, byte[] png) =>
        Add(
            $"<image {Place(box)} preserveAspectRatio=\"none\" "
                + $"xlink:href=\"data:image/png;base64,{Convert.ToBase64String(png)}\"/>"
        );

    public override void DrawRectangle(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) => Add($"<rect {Place(rect)}{Paint("fill", fill)}{Stroke(stroke, thickness, null)}/>");

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        Add(
            $"<ellipse cx=\"{rect.Center.X:0.#}\" cy=\"{rect.Center.Y:0.#}\" rx=\"{rect.Width / 2:0.#}\" "
                + $"ry=\"{rect.Height / 2:0.#}\"{Paint("fill", fill)}{Stroke(stroke, thickness, null)}/>"
        );

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) =>
        Add(
            $"<polyline points=\"{Points(points)}\" fill=\"none\" "
                + $"stroke-linejoin=\"round\"{Stroke(stroke, thickness, dashArray)}/>"
        );

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Add($"<polygon points=\"{Points(points)}\"{Paint("fill", fill)}{Stroke(stroke, thickness, dashArray)}/>");

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        // The baseline is placed here, as slide and drawing programs ignore dominant-baseline.
        double drop =
            fontSize
            * (
                valign == VerticalAlignment.Top ? 0.92
                : valign == VerticalAlignment.Middle ? 0.35
                : -0.23
            );
        string anchor =
            halign == HorizontalAlignment.Left ? "start"
            : halign == HorizontalAlignment.Center ? "middle"
            : "end";
        Add(
            $"<text x=\"{p.X:0.#}\" y=\"{p.Y + drop:0.#}\" font-size=\"{fontSize:0.#}\" "
                + $"text-anchor=\"{anchor}\"{Paint("fill", fill)}"
                + Lettering.Hold(text, fontSize, fontWeight >= FontWeights.Bold)
                + (fontWeight >= FontWeights.Bold ? " font-weight=\"bold\"" : "")
                + (rotate == 0 ? "" : $" transform=\"rotate({rotate:0.#} {p.X:0.#} {p.Y:0.#})\"")
                + $">{Markup.Escape(text.Replace(Wedge + "{", "{", StringComparison.Ordinal))}</text>"
        );
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(Lettering.Width(text, fontSize, fontWeight >= FontWeights.Bold), 1.15 * fontSize);

    protected override void SetClip(OxyRect clippingRectangle) =>
        Add(
            $"<clipPath id=\"{name}-{++clips}\"><rect {Place(clippingRectangle)}/></clipPath><g "
                + $"clip-path=\"url(#{name}-{clips})\">"
        );

    protected override void ResetClip() => Add("</g>");

    private static string Place(OxyRect box) =>
        $"x=\"{box.Left:0.#}\" y=\"{box.Top:0.#}\" width=\"{box.Width:0.#}\" height=\"{box.Height:0.#}\"";

    private static string Points(IList<ScreenPoint> points) =>
        string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}"));

    private static string Paint(string part, OxyColor colour) =>
        colour.IsInvisible()
            ? $" {part}=\"none\""
            : $" {part}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\""
                + (colour.A < 255 ? $" {part}-opacity=\"{colour.A / 255.0:0.##}\"" : "");

    private static string Stroke(OxyColor colour, double thickness, double[]? dashes) =>
        colour.IsInvisible() || thickness <= 0
            ? ""
            : $"{Paint("stroke", colour)} stroke-width=\"{thickness:0.##}\""
                + (
                    dashes is { Length: > 0 }
                        ? $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => $"{dash * thickness:0.#}"))}\""
                        : ""
                );

    private void Add(string element) => body.Append(element).Append('\n');
}
