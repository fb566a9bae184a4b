using Cmfpt.Studies;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>A column of dots for each group, with one dot for each system.</summary>
internal static class GroupFigure
{
    private const double HalfWidth = 0.28;

    public static bool JoinsUnits(Grouping grouping) =>
        grouping.Found.Differences.Any(pair => pair.Test.Design == GroupDesign.Within);

    public static SvgCanvas Of(Grouping grouping)
    {
        IReadOnlyList<GroupSummary> groups = grouping.Found.Groups;
        var places = groups.Index().ToDictionary(group => group.Item.Name, group => group.Index);
        var dots = (
            from one in grouping.Systems
            where double.IsFinite(one.Value)
            orderby one.Value
            select (Place: places[one.System.Group], one.Value, Unit: grouping.UnitOf(one.System))
        ).ToArray();
        var scale = Scale.Around(dots.Select(dot => dot.Value).Append(grouping.Index.Neutral), logBeyond: 30);
        string[] names = Lettering.Fit([.. groups.Select(group => group.Name)], 160);
        var chart = new Chart(Scale.Named(names), scale)
        {
            XTitle = grouping.Column,
            YTitle = Words.Axis(grouping.Index.Title, scale),
        };
        if (!double.IsNaN(grouping.Index.Neutral))
        {
            chart.Rule(atY: grouping.Index.Neutral);
        }

        foreach (var unit in dots.Where(_ => JoinsUnits(grouping)).GroupBy(dot => dot.Unit))
        {
            var means = unit.GroupBy(dot => (double)dot.Place, (at, own) => (at, own.Average(dot => dot.Value)));
            chart.Line(means.Order(), Colours.Undefined, 1);
        }

        foreach (var (place, group) in groups.Index())
        {
            OxyColor colour = OxyColor.FromAColor(200, Colours.OfClass(place, groups.Count));
            foreach (var (rank, dot) in dots.Where(dot => dot.Place == place).Index())
            {
                // Steps of the golden ratio keep dots of like value apart.
                double aside = (JoinsUnits(grouping) ? 0.12 : 0.45) * ((((rank * 0.618) + 0.5) % 1) - 0.5);
                chart.Point(place + aside, dot.Value, colour, dots.Length > 200 ? 2.8 : 5);
            }

            chart.Line([(place - HalfWidth, group.Mean), (place + HalfWidth, group.Mean)], Colours.Ink, 2.5);
        }

        var canvas = new SvgCanvas("groups", Math.Clamp(260 + (130 * groups.Count), 620, SvgCanvas.FullWidth));
        chart.Draw(canvas, canvas.Row(440));
        return canvas;
    }
}
