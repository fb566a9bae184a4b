namespace Cmfpt.Formats;

/// <summary>
/// The Delaunay triangulation of distinct points in the plane, by Guibas and Stolfi's divide and conquer over the
/// halves of a k-d tree. It takes n log n steps on any input. Points on one line give a path.
/// </summary>
/// <remarks>Arcs come in pairs, e and e ^ 1, and those that leave a point are linked in a ring.</remarks>
internal sealed class Triangulation
{
    private readonly PointTree tree;
    private readonly Predicates test;
    private readonly CancellationToken cancellation;
    private readonly int[] origin,
        anticlockwise,
        clockwise;
    private readonly Stack<int> spare = [];
    private int used;

    public Triangulation(IEnumerable<Place> places, CancellationToken cancellation)
    {
        (tree, this.cancellation) = (new(places, cancellation), cancellation);
        var positions = Enumerable.Range(0, tree.Count);
        test = new([.. positions.Select(at => tree[at].Place.X)], [.. positions.Select(at => tree[at].Place.Y)]);
        int arcs = 6 * tree.Count;
        (origin, anticlockwise, clockwise) = (new int[arcs], new int[arcs], new int[arcs]);
        _ = tree.Count < 2 ? 0 : Build(0, tree.Count);
    }

    /// <summary>One arc of each edge.</summary>
    public IEnumerable<int> Edges => Enumerable.Range(0, used / 2).Select(edge => 2 * edge).Where(e => origin[e] >= 0);

    public int From(int arc) => tree[origin[arc]].Index;

    public int To(int arc) => From(arc ^ 1);

    /// <summary>The end of the next arc anticlockwise. It closes the triangle on the left, if there is one.</summary>
    public int Beside(int arc) => To(anticlockwise[arc]);

    public bool HasTriangleOnLeft(int arc) => test.TurnsLeft(origin[arc], End(arc), End(anticlockwise[arc]));

    /// <summary>
    /// Whether it runs through a point but for rounding. Decimals that lie on a line seldom do so in binary.
    /// </summary>
    public bool PassesThroughPoint(int arc) =>
        LiesOn(arc, End(anticlockwise[arc])) || LiesOn(arc, End(clockwise[arc]));

    private bool LiesOn(int arc, int point)
    {
        Place at = tree[point].Place,
            back = tree[origin[arc]].Place - at,
            ahead = tree[End(arc)].Place - at;
        double length = Math.Abs(ahead.X - back.X) + Math.Abs(ahead.Y - back.Y);
        return back.Dot(ahead) < 0
            && Math.Abs(back.Cross(ahead).Z) <= 1e-15 * length * (Math.Abs(at.X) + Math.Abs(at.Y) + length);
    }

    private int End(int arc) => origin[arc ^ 1];

    private int NextOnLeft(int arc) => clockwise[arc ^ 1];

    private int NextOnRight(int arc) => anticlockwise[arc ^ 1];

    private bool IsRightOf(int point, int arc) => test.TurnsLeft(point, End(arc), origin[arc]);

    /// <summary>Triangulates a range, and returns an arc of its hull that has the outside on its right.</summary>
    private int Build(int start, int end)
    {
        if (end - start <= PointTree.Leaf)
        {
            return end - start == 2 ? Add(start, start + 1) : Three(start);
        }

        cancellation.ThrowIfCancellationRequested();
        int middle = PointTree.Middle(start, end),
            axis = tree.AxisAt(middle),
            left = clockwise[Extreme(Build(start, middle), axis, last: true)],
            right = Extreme(Build(middle, end), axis, last: false);

        // Down to the tangent below both halves.
        while (true)
        {
            if (IsRightOf(origin[right], left ^ 1))
            {
                left = NextOnLeft(left);
            }
            else if (IsRightOf(origin[left], right))
            {
                right = NextOnRight(right);
            }
            else
            {
                int tangent = Connect(right ^ 1, left);
                Stitch(tangent);
                return tangent ^ 1;
            }
        }
    }

    private int Three(int start)
    {
        Span<int> points = [start, start + 1, start + 2];
        foreach (int at in (ReadOnlySpan<int>)[0, 1, 0])
        {
            if (PointTree.Precedes(tree[points[at + 1]].Place, tree[points[at]].Place, 0))
            {
                (points[at], points[at + 1]) = (points[at + 1], points[at]);
            }
        }

        int first = Add(points[0], points[1]),
            second = Add(points[1], points[2]);
        Splice(first ^ 1, second);
        bool turnsRight = IsRightOf(points[2], first);
        int third = turnsRight || IsRightOf(points[2], first ^ 1) ? Connect(second, first) : -1;
        return turnsRight ? third ^ 1 : first;
    }

    /// <summary>The arc of a hull that leaves its first or last point along an axis.</summary>
    private int Extreme(int hull, int axis, bool last)
    {
        int best = hull;
        for (int arc = NextOnRight(hull); arc != hull; arc = NextOnRight(arc))
        {
            best = PointTree.Precedes(tree[origin[arc]].Place, tree[origin[best]].Place, axis) != last ? arc : best;
        }

        return best;
    }

    /// <summary>Joins two halves upwards from an arc that runs from right to left.</summary>
    private void Stitch(int rung)
    {
        while (true)
        {
            int left = Candidate(rung, anticlockwise[rung ^ 1], anticlockwise),
                right = Candidate(rung, clockwise[rung], clockwise);
            if (left < 0 && right < 0)
            {
                return;
            }

            rung =
                left < 0 || (right >= 0 && test.InCircle(End(left), origin[left], origin[right], End(right)))
                    ? Connect(right, rung ^ 1)
                    : Connect(rung ^ 1, left ^ 1);
        }
    }

    /// <summary>The first arc above a rung whose circle with it is empty, or −1. Those before it go.</summary>
    private int Candidate(int rung, int arc, int[] next)
    {
        if (!IsRightOf(End(arc), rung))
        {
            return -1;
        }

        while (test.InCircle(End(rung), origin[rung], End(arc), End(next[arc])))
        {
            int removed = arc;
            arc = next[arc];
            Splice(removed, clockwise[removed]);
            Splice(removed ^ 1, clockwise[removed ^ 1]);
            origin[removed & ~1] = -1;
            spare.Push(removed & ~1);
        }

        return IsRightOf(End(arc), rung) ? arc : -1;
    }

    private int Add(int from, int to)
    {
        int arc = spare.TryPop(out int free) ? free : (used += 2) - 2;
        (origin[arc], anticlockwise[arc], clockwise[arc]) = (from, arc, arc);
        (origin[arc + 1], anticlockwise[arc + 1], clockwise[arc + 1]) = (to, arc + 1, arc + 1);
        return arc;
    }

    /// <summary>Adds an arc from the end of one to the start of another, across the face on their left.</summary>
    private int Connect(int one, int other)
    {
        int arc = Add(End(one), origin[other]);
        Splice(arc, NextOnLeft(one));
        Splice(arc ^ 1, other);
        return arc;
    }

    /// <summary>Joins the rings of two arcs, or parts them if they are one.</summary>
    private void Splice(int one, int other)
    {
        (anticlockwise[one], anticlockwise[other]) = (anticlockwise[other], anticlockwise[one]);
        (clockwise[anticlockwise[one]], clockwise[anticlockwise[other]]) = (one, other);
    }
}
