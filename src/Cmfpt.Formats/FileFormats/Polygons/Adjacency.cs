using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;

namespace Cmfpt.Formats;

/// <summary>
/// Finds the polygons that touch. Shared vertices and segments are found by hashing. The few segments that only one
/// polygon has then go into an R-tree, which finds where a corner of one meets the side of another.
/// </summary>
internal sealed class Adjacency(RawGraph map, bool rook)
{
    // Rounding leaves a corner this far, relative to the size of the coordinates, from the side that it lies on.
    private const double Rounding = 1e-12;

    private readonly HashSet<(int, int)> pairs = [];

    public static RawGraph Connect(RawGraph map, ReadOptions options)
    {
        if (!(double.IsFinite(options.Snap) && options.Snap >= 0))
        {
            throw Phrases.Refusal($"{Option.Snap} must be a distance of 0 or more.");
        }

        bool rook = options.Contiguity == Contiguity.Rook;
        var adjacency = new Adjacency(map, rook);
        if (!(rook && options.Snap == 0 && adjacency.MatchArcs()))
        {
            adjacency.MatchLoose(adjacency.MatchShared(), options.Snap);
        }

        foreach (var (first, second) in adjacency.pairs)
        {
            map.Edges.Add(first, second);
        }

        map.Notes.Add(rook ? "rook contiguity" : "queen contiguity");
        return map.Edges.Count > 0 || options.LinkIslands
            ? map
            : throw map.File.Error(
                $"no two of its {Wording.Count(map.Nodes.Count, "polygon")} touch. If their borders only come close, "
                    + $"allow for that with {Option.Snap} DISTANCE."
            );
    }

    private void Link(int first, int second)
    {
        if (
            first != second
            && pairs.Add(first < second ? (first, second) : (second, first))
            && pairs.Count > Limits.SpareNodes + (100L * map.Nodes.Count)
        )
        {
            throw map.File.Error(
                "its polygons have over 200 neighbours each, so they lie on top of each other. Give one layer of areas."
            );
        }
    }

    /// <summary>
    /// Links polygons with an arc in common, if any have one. Arcs keep the banks of a river apart, even where rounding to
    /// a grid has given them the same points.
    /// </summary>
    private bool MatchArcs()
    {
        var owners = new Owners<int>(Link);
        foreach (var (area, arcs) in map.Arcs.Index())
        {
            arcs.ForEach(arc => owners.Add(arc, area));
        }

        return pairs.Count > 0;
    }

    /// <summary>
    /// Links polygons with a vertex or segment in common, and returns the segments that only one has.
    /// </summary>
    private List<Side> MatchShared()
    {
        Action<int, int> link = Link;

        // Most points belong to two polygons. Tables that grew by doubling would leave as much again behind.
        int points = map.Geometries!.Sum(outline => outline.NumPoints);
        Owners<(double, double)> vertices = new(rook ? null : link, points);
        Owners<(int, int)> segments = new(rook ? link : null, points);
        List<Side> sides = new(points / 2);
        foreach (var (area, outline) in map.Geometries!.Index())
        {
            map.File.Cancellation.ThrowIfCancellationRequested();
            foreach (Coordinate[] ring in LinearComponentExtracter.GetLines(outline).Select(line => line.Coordinates))
            {
                for (int at = 0, last = -1; at < ring.Length; at++)
                {
                    int vertex = ring[at].IsValid
                        ? vertices.Add((ring[at].X, ring[at].Y), area)
                        : throw map.File.Error(
                            $"polygon {Phrases.Digits(area + 1)} has a coordinate that is no number. Export it again."
                        );
                    if (
                        at > 0
                        && vertex != last
                        && segments.Add((Math.Min(last, vertex), Math.Max(last, vertex)), area) == sides.Count
                    )
                    {
                        sides.Add(new(ring[at - 1], ring[at], area));
                    }

                    last = vertex;
                }
            }
        }

        return [.. sides.Where((_, segment) => !segments.IsShared(segment))];
    }

    private void MatchLoose(List<Side> sides, double snap)
    {
        double reach = Math.Max(
            snap,
            Rounding
                * sides.Select(side => Math.Max(Math.Abs(side.Start.X), Math.Abs(side.Start.Y))).DefaultIfEmpty().Max()
        );
        var tree = new STRtree<int>();
        for (int index = 0; index < sides.Count; index++)
        {
            tree.Insert(new Envelope(sides[index].Start, sides[index].End), index);
        }

        HashSet<(int, int)> crossing = [];
        foreach (Side side in sides)
        {
            map.File.Cancellation.ThrowIfCancellationRequested();
            var box = new Envelope(side.Start, side.End);
            box.ExpandBy(reach);
            foreach (
                Side other in tree.Query(box)
                    .Select(index => sides[index])
                    .Where(other => other.Area > side.Area && !pairs.Contains((side.Area, other.Area)))
            )
            {
                Coordinate[] touching = [.. side.EndsNear(other, reach), .. other.EndsNear(side, reach)];
                bool crosses = touching.Length == 0 && side.Crosses(other);
                if (
                    rook
                        ? touching.Any(point => point.Distance(touching[0]) > 2 * reach)
                        : touching.Length > 0 || (crosses && snap > 0)
                )
                {
                    Link(side.Area, other.Area);
                }
                else if (crosses)
                {
                    crossing.Add((side.Area, other.Area));
                }
            }
        }

        if (snap == 0 && crossing.Count(pair => !pairs.Contains(pair)) is > 0 and int count)
        {
            map.Warnings.Add(
                $"{map.File.Name}: {Wording.Count(count, "pair")} of polygons overlap without a shared border, and "
                    + $"were not taken for neighbours. If the borders are only drawn loosely, use {Option.Snap} "
                    + $"DISTANCE."
            );
        }
    }

    private readonly record struct Side(Coordinate Start, Coordinate End, int Area)
    {
        public IEnumerable<Coordinate> EndsNear(Side other, double reach) =>
            new[] { Start, End }.Where(end => new LineSegment(other.Start, other.End).Distance(end) <= reach);

        public bool Crosses(Side other) =>
            new LineSegment(Start, End).Intersection(new LineSegment(other.Start, other.End)) is not null;
    }

    /// <summary>
    /// Numbers vertices or segments, keeps the polygons that have each, and links a new one to those before.
    /// </summary>
    private sealed class Owners<TKey>(Action<int, int>? link, int expected = 0)
        where TKey : notnull
    {
        private readonly Dictionary<TKey, int> numbers = new(expected / 2);
        private readonly List<int> latest = new(expected / 2);
        private readonly List<(int Area, int Previous)> entries = new(expected);

        public bool IsShared(int number) => entries[latest[number]].Previous >= 0;

        public int Add(TKey key, int area)
        {
            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out bool known);
            if (!known)
            {
                number = latest.Count;
                latest.Add(-1);
            }
            else if (entries[latest[number]].Area == area)
            {
                return number;
            }

            for (int entry = latest[number]; entry >= 0 && link is not null; entry = entries[entry].Previous)
            {
                link(entries[entry].Area, area);
            }

            entries.Add((area, latest[number]));
            latest[number] = entries.Count - 1;
            return number;
        }
    }
}
