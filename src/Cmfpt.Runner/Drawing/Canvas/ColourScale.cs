using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Gives each value a colour, and draws the bar that explains them.</summary>
internal sealed class ColourScale
{
    public const double BarHeight = 62;
    private readonly Scale scale;
    private readonly Func<double, double> position;
    private readonly Func<double, OxyColor> ramp;

    private ColourScale(Scale scale, Func<double, OxyColor> ramp) =>
        (this.scale, position, this.ramp) = (scale, scale.Positions(), ramp);

    /// <summary>Whether some values lie beyond the bar, and take the colours of its ends.</summary>
    public bool IsOpenEnded { get; set; }

    /// <summary>
    /// White at 1, and as red at x as it is blue at 1 / x. It reaches at least 1.1, so that noise stays pale.
    /// </summary>
    public static ColourScale CentredOnOne(IEnumerable<double> ratios)
    {
        double reach = ratios
            .Where(ratio => ratio > 0 && double.IsFinite(ratio))
            .Select(ratio => Math.Max(ratio, 1 / ratio))
            .Append(1.1)
            .Max();
        return new(new(1 / reach, reach, IsLog: true), Colours.Diverging);
    }

    public static ColourScale Rising(IEnumerable<double> values, double logBeyond = 10) =>
        new(Scale.Around(values, logBeyond, margin: 0), Colours.Sequential);

    public OxyColor Of(double value) =>
        double.IsNaN(value) ? Colours.Undefined
        : double.IsInfinity(value) ? Colours.Infinite
        : ramp(position(value));

    /// <summary>Draws the bar, its ticks and its title, centred in a box of <see cref="BarHeight"/>.</summary>
    public void Draw(SvgCanvas canvas, OxyRect box, string title)
    {
        const int steps = 64;
        double length = Math.Min(380, box.Width - 70),
            left = box.Center.X - (length / 2),
            top = box.Top + 10;
        for (int step = 0; step < steps; step++)
        {
            // Each step runs under the next, so that no seam shows between them.
            double from = length * step / steps;
            canvas.Fill(
                new(left + from, top, Math.Min(2 * length / steps, length - from), 12),
                ramp((step + 0.5) / steps)
            );
        }

        var ticks = scale.Ticks(length, label => Lettering.Width(label, Lettering.Small) + 14);
        foreach ((double position, string label) in ticks)
        {
            canvas.Fill(new(left + (position * length) - 0.5, top + 12, 1, 4), Colours.Faint);
            canvas.Text(left + (position * length), top + 24, label, size: Lettering.Small);
        }

        title += IsOpenEnded ? ", ends open" : "";
        canvas.Text(box.Center.X, top + 43, Lettering.Fit(title, box.Width, 13), size: 13);
    }
}
