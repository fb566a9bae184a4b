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
            int site = Search(position, search);
            foreach (int other in search.Found)
            {
                if (other > site)
                {
                    yield return (site, other);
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
        int[] chosen = new int[points * count],
            siteOf = new int[points];
        var search = new Closest(count);
        for (int position = 0; position < tree.Count; position++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (place, site) = tree[position];
            search.Start(site);
            tree.Search(place, search);
            for (int rank = 0; rank < sites[site].Length; rank++)
            {
                siteOf[sites[site][rank]] = site;
                Span<int> left = chosen.AsSpan(sites[site][rank] * count, count);
                left = Choose(left, sites[site], rank + 1, sites[site].Length - 1);
                for (int next = 0; !left.IsEmpty; next++)
                {
                    int other = search.Found[next].Site,
                        turn = (int)(Sites.Scatter(site, other) >> 34) + rank;
                    left = Choose(left, sites[other], turn, sites[other].Length);
                }

                chosen.AsSpan(sites[site][rank] * count, count).Sort();
            }
        }

        for (int entry = 0; entry < chosen.Length; entry++)
        {
            var (point, other) = (entry / count, chosen[entry]);
            if (point < other || chosen.AsSpan(other * count, count).BinarySearch(point) < 0)
            {
                join(point, other, (sites.Places[siteOf[point]] - sites.Places[siteOf[other]]).Square);
            }
        }
    }

    private static Span<int> Choose(Span<int> left, ReadOnlySpan<int> points, int first, int most)
    {
        most = Math.Min(most, left.Length);
        for (int taken = 0; taken < most; taken++)
        {
            left[taken] = points[(first + taken) % points.Length];
        }

        return left[most..];
    }

    private int Search(int position, Around search)
    {
        cancellation.ThrowIfCancellationRequested();
        search.Found.Clear();
        tree.Search(tree[position].Place, search);
        return tree[position].Index;
    }

    private sealed class Around(double squaredReach) : PointTree.ISearch
    {
        public List<int> Found { get; } = [];

        public double SquaredReach => squaredReach;

        public void See(int point, double squaredDistance)
        {
            if (squaredDistance <= squaredReach)
            {
                Found.Add(point);
            }
        }
    }

    private sealed class Closest(int count) : PointTree.ISearch
    {
        private int from;

        /// <summary>The nearest first.</summary>
        public (double Square, int Site)[] Found { get; } = new (double, int)[count];

        public double SquaredReach => Found[^1].Square;

        public void Start(int site)
        {
            from = site;
            Array.Fill(Found, (double.PositiveInfinity, -1));
        }

        public void See(int point, double squaredDistance)
        {
            int at = count;
            for (; at > 0 && point != from && Beats(point, squaredDistance, Found[at - 1]); at--)
            {
                Found[Math.Min(at, count - 1)] = Found[at - 1];
            }

            if (at < count)
            {
                Found[at] = (squaredDistance, point);
            }
        }

        private bool Beats(int site, double square, (double Square, int Site) other) =>
            square < other.Square || (square == other.Square && Lot(site) < Lot(other.Site));

        private ulong Lot(int site) => Sites.Scatter(Math.Min(from, site), Math.Max(from, site));
    }
}
