using System.Globalization;
using System.Runtime.InteropServices;
using Cmfpt.Solvers;
using NetTopologySuite.Algorithm;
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

    // A gap is a hairline if it is this narrow beside the usual area, and runs for ten times its width.
    private const double Hairline = 2e-3;

    private readonly HashSet<(int, int)> crossing = [];
    private readonly Dictionary<(int, int), double> gaps = [];
    private HashSet<(int, int)> pairs = [];

    public static RawGraph Connect(RawGraph map, ReadOptions options)
    {
        if (!(double.IsFinite(options.Snap) && options.Snap >= 0))
        {
            throw Phrases.Refusal($"{Option.Snap} must be a distance of 0 or more.");
        }

        bool rook = options.Contiguity == Contiguity.Rook;
        var adjacency = new Adjacency(map, rook);

        // Corners can come close where every side is shared, as at the two ends of a short border.
        adjacency.MatchLoose(adjacency.MatchShared(keepsAll: options.Snap > 0 && !rook), options.Snap);
        double[] widths = [.. adjacency.gaps.ExceptBy(adjacency.pairs, gap => gap.Key).Select(gap => gap.Value)];
        Notice any = $"{Option.Snap} DISTANCE",
            enough = widths.Length > 0 ? (Notice)$"{Option.Snap.Set(RoundUp(widths.Max()))}" : any;
        Warn(widths.Length, "miss each other by a hairline", enough);
        if (!(rook && options.Snap == 0 && adjacency.MatchArcs()))
        {
            int overlaps = adjacency.crossing.Except(adjacency.pairs).Except(adjacency.gaps.Keys).Count();
            Warn(overlaps, "overlap without a shared border", any);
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
                    + $"allow for that with {enough}."
            );

        void Warn(int count, string how, Notice snap)
        {
            if (count > 0)
            {
                map.File.Warn(
                    $"{Wording.Count(count, "pair")} of polygons {how}, and were not taken for "
                        + $"neighbours. If the borders are only drawn loosely, use {snap}."
                );
            }
        }
    }

    /// <summary>A number of one digit, a little above a width.</summary>
    private static double RoundUp(double width) =>
        double.Parse((1.6 * width).ToString("E0", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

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
    /// Links only the polygons with an arc in common, if any have one. Arcs keep the banks of a river apart, even where
    /// rounding to a grid has given them the same points.
    /// </summary>
    private bool MatchArcs()
    {
        var byArcs = new Adjacency(map, rook);
        var owners = new Owners<int>(byArcs.Link);
        foreach (var (area, arcs) in map.Arcs.Index())
        {
            arcs.ForEach(arc => owners.Add(arc, area));
        }

        pairs = byArcs.pairs.Count > 0 ? byArcs.pairs : pairs;
        return pairs == byArcs.pairs;
    }

    /// <summary>
    /// Links polygons with a vertex or segment in common, and returns the segments that only one has, or all.
    /// </summary>
    private List<Side> MatchShared(bool keepsAll)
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
                    int vertex = vertices.Add((ring[at].X, ring[at].Y), area);
                    var segment = (Math.Min(last, vertex), Math.Max(last, vertex));
                    if (at > 0 && vertex != last && (keepsAll || segments.Add(segment, area) == sides.Count))
                    {
                        sides.Add(new(ring[at - 1], ring[at], area));
                    }

                    last = vertex;
                }
            }
        }

        return [.. sides.Where((_, segment) => keepsAll || !segments.IsShared(segment))];
    }

    private void MatchLoose(List<Side> sides, double snap)
    {
        double reach = Math.Max(
            snap,
            Rounding
                * sides.Select(side => Math.Max(Math.Abs(side.Start.X), Math.Abs(side.Start.Y))).DefaultIfEmpty().Max()
        );
        double[] sizes = [.. map.Geometries!.Select(area => area.EnvelopeInternal.Area).Where(box => box > 0).Order()];
        double hair = snap > 0 ? 0 : Hairline * Math.Sqrt(sizes.ElementAtOrDefault(sizes.Length / 2));
        var tree = new STRtree<int>();
        for (int index = 0; index < sides.Count; index++)
        {
            tree.Insert(new Envelope(sides[index].Start, sides[index].End), index);
        }

        foreach (Side side in sides)
        {
            map.File.Cancellation.ThrowIfCancellationRequested();
            var box = new Envelope(side.Start, side.End);
            box.ExpandBy(Math.Max(reach, hair));
            foreach (
                Side other in tree.Query(box)
                    .Select(index => sides[index])
                    .Where(other => other.Area > side.Area && !pairs.Contains((side.Area, other.Area)))
            )
            {
                var pair = (side.Area, other.Area);
                var (gap, length) = side.Contact(other, reach);
                bool crosses = length < 0 && side.Crosses(other);
                if (rook ? length > 2 * reach : length >= 0 || (crosses && snap > 0))
                {
                    Link(side.Area, other.Area);
                }
                else if (snap == 0)
                {
                    // A queen needs no stretch of border, so corners count too if they are far closer still.
                    (gap, length) = side.Contact(other, hair);
                    if (gap > reach && (length > 10 * gap || (!rook && gap < hair / 100)))
                    {
                        gaps[pair] = Math.Min(gap, gaps.GetValueOrDefault(pair, gap));
                    }
                    else if (crosses)
                    {
                        crossing.Add(pair);
                    }
                }
            }
        }
    }

    private readonly record struct Side(Coordinate Start, Coordinate End, int Area)
    {
        /// <summary>
        /// Of the ends of two sides that are within reach of the other side: the widest gap, and how far apart they
        /// lie, or -1 if there are none.
        /// </summary>
        public (double Gap, double Length) Contact(Side other, double reach)
        {
            var (gap, length, first) = (0.0, -1.0, (Coordinate?)null);
            Span<(Coordinate, Side)> ends = [(Start, other), (End, other), (other.Start, this), (other.End, this)];
            foreach (var (end, to) in ends)
            {
                if (DistanceComputer.PointToSegment(end, to.Start, to.End) is var distance && distance <= reach)
                {
                    (gap, length) = (Math.Max(gap, distance), Math.Max(length, end.Distance(first ??= end)));
                }
            }

            return (gap, length);
        }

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
