using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// Names the points of a scatter plot, leaving out any name that would cover a point or another name.
/// </summary>
internal static class PointLabels
{
    private const double Size = 11.5,
        Height = 14,
        Offset = 8;
    private const int MostPoints = 80;

    public static void Draw(SvgCanvas canvas, OxyRect area, (ScreenPoint At, string? Label)[] points)
    {
        List<OxyRect> taken = [.. points.Select(point => new OxyRect(point.At.X - 5, point.At.Y - 5, 10, 10))];
        var named = points.Where(point => point.Label is not null && points.Length <= MostPoints);
        foreach ((ScreenPoint at, string? name) in named)
        {
            string label = Lettering.Fit(name!, 120, Size);
            double width = Lettering.Width(label, Size);
            OxyRect[] places =
            [
                new(at.X + Offset, at.Y - (Height / 2), width, Height),
                new(at.X - Offset - width, at.Y - (Height / 2), width, Height),
                new(at.X - (width / 2), at.Y - Offset - Height + 2, width, Height),
                new(at.X - (width / 2), at.Y + Offset - 2, width, Height),
            ];
            foreach (OxyRect place in places.Where(IsFree).Take(1))
            {
                taken.Add(place);
                canvas.Text(place.Center.X, place.Center.Y, label, size: Size, colour: Colours.Faint);
            }
        }

        bool IsFree(OxyRect box) =>
            area.Contains(box.TopLeft)
            && area.Contains(box.BottomRight)
            && !taken.Exists(other =>
                other.Left < box.Right && box.Left < other.Right && other.Top < box.Bottom && box.Top < other.Bottom
            );
    }
}
