namespace Cmfpt.Formats;

/// <summary>Finds the nearest neighbours of points, and the places within a radius of each other.</summary>
internal sealed class NearPoints(Sites sites, CancellationToken cancellation)
{
    private readonly PointTree tree = new(sites.Places, cancellation);

    /// <summary>Each pair once.</summary>
    public IEnumerable<(int, int)> Within(double squaredReach)
    {
        var search = new Around(squaredReach);
        for (int position = 0; position < tree.Count; position++)
        {
            Search(position, search);
            foreach (int other in search.Found)
            {
                if (other > position)
                {
                    yield return (tree[position].Index, tree[other].Index);
                }
            }
        }
    }

    /// <summary>About how many pairs that would be, from some of the places.</summary>
    public double CountWithin(double squaredReach)
    {
        var search = new Around(squaredReach);
        int stride = 1 + (tree.Count / 100);
        double pairs = 0;
        for (int position = stride / 2; position < tree.Count; position += stride)
        {
            Search(position, search);
            pairs += stride * (search.Found.Count - 1) / 2.0;
        }

        return pairs;
    }

    /// <summary>
    /// Has each point choose others, first at its own place, and joins each pair once. Lots settle ties: those of the
    /// pairs of places, and then of the points at a place, which take turns at being chosen.
    /// </summary>
    public void Nearest(int count, int points, Action<int, int, double> join)
    {
        // Points are numbered in the tree's order here, so that neighbours are near each other in memory too.
        int[] chosen = new int[points * count],
            starts = new int[tree.Count + 1];
        List<(int Point, int Position)> seats = new(points);
        for (int position = 0; position < tree.Count; starts[++position] = seats.Count)
        {
            foreach (int point in sites[tree[position].Index])
            {
                seats.Add((point, position));
            }
        }

        var search = new Closest(count);
        for (int seat = 0; seat < points; seat++)
        {
            int position = seats[seat].Position,
                rank = seat - starts[position];
            if (rank == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                search.Start(position);
                tree.Search(tree[position].Place, search);
            }

            Span<int> left = Choose(chosen.AsSpan(seat * count, count), position, rank + 1, spared: 1);
            for (int next = 0; !left.IsEmpty; next++)
            {
                int other = search.Found[next].Position;
                left = Choose(left, other, (int)(Sites.Scatter(position, other) >> 34) + rank, spared: 0);
            }
        }

        for (int seat = 0; seat < points; seat++)
        {
            foreach (int other in chosen.AsSpan(seat * count, count))
            {
                if (seat < other || !chosen.AsSpan(other * count, count).Contains(seat))
                {
                    Place edge = tree[seats[seat].Position].Place - tree[seats[other].Position].Place;
                    join(seats[seat].Point, seats[other].Point, edge.Square);
                }
            }
        }

        Span<int> Choose(Span<int> left, int position, int first, int spared)
        {
            int size = starts[position + 1] - starts[position],
                most = Math.Min(size - spared, left.Length);
            for (int taken = 0; taken < most; taken++)
            {
                left[taken] = starts[position] + (size == 1 ? 0 : (first + taken) % size);
            }

            return left[most..];
        }
    }

    private void Search(int position, Around search)
    {
        cancellation.ThrowIfCancellationRequested();
        search.Found.Clear();
        tree.Search(tree[position].Place, search);
    }

    private sealed class Around : PointTree.Visitor
    {
        public Around(double squaredReach) => SquaredReach = squaredReach;

        public List<int> Found { get; } = [];

        public override void See(int position, double squaredDistance) => Found.Add(position);
    }

    private sealed class Closest(int count) : PointTree.Visitor
    {
        private int from;

        /// <summary>The nearest first.</summary>
        public (double Square, int Position)[] Found { get; } = new (double, int)[count];

        public void Start(int position)
        {
            (from, SquaredReach) = (position, double.PositiveInfinity);
            Array.Fill(Found, (double.PositiveInfinity, -1));
        }

        public override void See(int position, double squaredDistance)
        {
            int at = count;
            for (; at > 0 && position != from && Beats(position, squaredDistance, Found[at - 1]); at--)
            {
                Found[Math.Min(at, count - 1)] = Found[at - 1];
            }

            if (at < count)
            {
                Found[at] = (squaredDistance, position);
                SquaredReach = Found[^1].Square;
            }
        }

        private bool Beats(int position, double square, (double Square, int Position) other) =>
            square < other.Square || (square == other.Square && Lot(position) < Lot(other.Position));

        private ulong Lot(int position) => Sites.Scatter(Math.Min(from, position), Math.Max(from, position));
    }
}
