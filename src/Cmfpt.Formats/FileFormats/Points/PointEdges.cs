using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Formats;

/// <summary>Joins points to their neighbours, by the rule that the options give.</summary>
internal sealed class PointEdges(RawGraph graph, PointList points, ReadOptions options, Func<int, ulong> lotOf)
{
    /// <summary>In a crowd at one place, a point is joined to this many others, which stand for them all.</summary>
    private const int Crowd = 16;
    private const long MostEdges = 200_000_000;

    private readonly List<float> lengths = [];
    private Sites sites = null!;
    private double squaredReach;

    private InputFile File => graph.File;

    private string Unit => points.InDegrees ? " km" : "";

    public void Connect()
    {
        Neighbours rule = options.Neighbours ?? Neighbours.Delaunay;
        Grid? grid = rule == Neighbours.Grid ? FindGrid() : null;
        sites = grid?.Cells ?? new(points.X, points.Y, points.InDegrees, lotOf);
        squaredReach = points.SquaredReach(options.MaxDistance ?? double.PositiveInfinity);
        graph.Edges.Reserve(4 * points.Count);
        lengths.EnsureCapacity(grid is null && rule.Distance is null ? 4 * points.Count : 0);
        if (rule.Count is int count)
        {
            count = Math.Min(count, points.Count - 1);
            Limit((double)count * points.Count);
            new NearPoints(sites, File.Cancellation).Nearest(count, points.Count, (one, other, square) =>
            {
                if (Keeps(square))
                {
                    graph.Edges.Add(one, other);
                }
            });
            graph.Notes.Add($"the nearest {Count(count, "neighbour")} of each");
        }
        else
        {
            JoinSites(grid is not null ? Cells(grid) : rule.Distance is double radius ? Within(radius) : Triangles());
        }

        if (options.MaxDistance is double most)
        {
            graph.Notes.Add(Text($"no edge longer than {most}{Unit}"));
        }
        else if (grid is null && rule.Distance is null)
        {
            LongEdges.Warn(graph, points, lengths, Unit);
        }

        WarnOfRepeats(rule, grid is null ? "place" : "cell");
        if (options.LinkIslands)
        {
            LinkIslands(grid is null ? sites : new(points.X, points.Y, points.InDegrees, lotOf));
        }

        if (graph.Edges.Count == 0)
        {
            throw File.Error(
                $"no two of its {Count(points.Count, "point")} are neighbours. Distances are in "
                    + $"{(points.InDegrees ? "km" : "the units of the coordinates")}: allow a longer one, or use "
                    + $"{Option.Neighbours.Set(Neighbours.Delaunay)} without {Option.MaxDistance}."
            );
        }
    }

    private IEnumerable<(int, int)> Triangles()
    {
        graph.Notes.Add("Delaunay neighbours");
        return Delaunay.Pairs(sites, File.Cancellation);
    }

    private IEnumerable<(int, int)> Within(double radius)
    {
        graph.Notes.Add(Text($"neighbours within {radius}{Unit}"));
        radius = Math.Min(radius, options.MaxDistance ?? radius);
        var near = new NearPoints(sites, File.Cancellation);
        double square = points.SquaredReach(radius);
        Limit(near.CountWithin(square));
        return near.Within(square);
    }

    private IEnumerable<(int, int)> Cells(Grid grid)
    {
        string contiguity = options.Contiguity == Contiguity.Rook ? "rook" : "queen";
        graph.Notes.Add($"a grid with {grid.Steps}, {contiguity} contiguity");
        return grid.Pairs(options.Contiguity);
    }

    private Grid FindGrid()
    {
        // Any rounded coordinates lie on a grid, but one so fine that hardly any cells touch.
        Grid? grid = Grid.Of(points.X, points.Y, points.InDegrees, lotOf);
        int needed = 1 + ((grid?.Cells.Count ?? 0) / 20);
        Notice wayOut =
            $"Use {Option.Neighbours.Set(Neighbours.Delaunay)}, with {Option.MaxDistance} to keep gaps open.";
        if (grid is null || grid.Pairs(Contiguity.Queen).Take(needed).Count() < needed)
        {
            string why = grid is null
                ? "their coordinates are not evenly spaced"
                : $"with {grid.Steps}, hardly any cells would touch";
            throw File.Error($"its points are on no grid along the axes: {why}. {wayOut}");
        }

        if (!grid.Pairs(Contiguity.Rook).Any())
        {
            File.Warn($"its cells touch only at corners, as if they were hexagons in staggered rows. {wayOut}");
        }

        return grid;
    }

    private void Limit(double edges)
    {
        if (edges > MostEdges)
        {
            throw File.Error(
                $"its points would have about {edges:N0} edges, and the limit is {MostEdges:N0}. Ask for fewer "
                    + $"{Option.Neighbours}. Distances are in {(points.InDegrees ? "km" : "the coordinates' units")}."
            );
        }
    }

    private bool Keeps(double square)
    {
        if (square > 0 && options is { MaxDistance: null, Neighbours: null or { Distance: null } })
        {
            lengths.Add((float)points.Distance(square));
        }

        return square <= squaredReach;
    }

    /// <summary>
    /// Points at one place are neighbours, and share its neighbours. Where a crowd would make too many edges, fewer are
    /// drawn by lot, and weigh as much as all would have.
    /// </summary>
    private void JoinSites(IEnumerable<(int, int)> pairs)
    {
        bool areCells = options.Neighbours == Neighbours.Grid;
        foreach (var (one, other) in pairs)
        {
            ReadOnlySpan<int> first = sites[one],
                second = sites[other],
                many = first.Length < second.Length ? second : first,
                few = first.Length < second.Length ? first : second;
            bool isKept = !areCells ? Keeps((sites.Places[one] - sites.Places[other]).Square)
                : options.MaxDistance is null || Keeps((points.At(many[0]) - points.At(few[0])).Square);
            if (isKept && many.Length == 1)
            {
                graph.Edges.Add(many[0], few[0]);
                continue;
            }

            int each = isKept ? Math.Min(few.Length, Crowd) : 0;
            for (int edge = 0; edge < many.Length * each; edge++)
            {
                graph.Edges.Add(many[edge / each], few[edge % few.Length], (double)few.Length / each);
            }
        }

        for (int site = 0; site < sites.Count; site++)
        {
            ReadOnlySpan<int> here = sites[site];
            bool isCrowd = here.Length > Crowd;
            double weight = isCrowd ? (here.Length - 1.0) / Crowd : 1;
            for (int one = 0; one < here.Length; one++)
            {
                for (int other = one + 1; other < (isCrowd ? one + 1 + (Crowd / 2) : here.Length); other++)
                {
                    graph.Edges.Add(here[one], here[other % here.Length], weight);
                }
            }
        }
    }

    private void WarnOfRepeats(Neighbours rule, string place)
    {
        int[] sizes = [.. Enumerable.Range(0, sites.Count).Select(site => sites[site].Length).Where(size => size > 1)];
        if (sizes.Length > 0)
        {
            string how =
                rule.Count is not null ? "They choose each other first."
                : sizes.Max() <= Crowd ? "They are each other's neighbours, and share the rest."
                : $"They are each other's neighbours, and share the rest. Where over {Crowd} coincide, edges drawn by "
                    + "lot stand for all, with their weight.";
            File.Warn(
                $"{Count(sizes.Sum(), "point")} share their {place} with others, up to {sizes.Max():N0} in one. Each "
                    + $"stays a node. {how}"
            );
        }
    }

    /// <summary>Kruskal's rule. The shortest edge out of any piece is one of Delaunay's.</summary>
    private void LinkIslands(Sites all)
    {
        var pieces = new Pieces(points.Count);
        for (int edge = 0; edge < graph.Edges.Count; edge++)
        {
            pieces.Unite(graph.Edges.Sources[edge], graph.Edges.Targets[edge]);
        }

        var links = Delaunay
            .Pairs(all, File.Cancellation)
            .Select(pair => (One: all[pair.Item1][0], Other: all[pair.Item2][0]))
            .Where(link => pieces.AreApart(link.One, link.Other))
            .OrderBy(link => points.Distance(link.One, link.Other))
            .Where(link => pieces.Unite(link.One, link.Other))
            .ToList();
        links.ForEach(link => graph.Edges.Add(link.One, link.Other));
        if (links is [.., var (one, other)])
        {
            graph.Notes.Add("islands linked");
            File.Warn(
                $"added {Count(links.Count, "edge")} from islands to their nearest points, up to "
                    + $"{LongEdges.Rounded(points.Distance(one, other))}{Unit} long."
            );
        }
    }
}
