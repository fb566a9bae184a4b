namespace Cmfpt.Formats;

/// <summary>The pairs of places that lie on a circle with no place inside it.</summary>
internal static class Delaunay
{
    // A triangle this low, in radians, lies on a great circle but for rounding.
    private const double Flat = 1e-11;

    public static IEnumerable<(int, int)> Pairs(Sites sites, CancellationToken cancellation)
    {
        if (sites.AreOnSphere && sites.Count > 2)
        {
            return OnSphere(sites.Places, cancellation);
        }

        var mesh = new Triangulation(sites.Places, cancellation);
        return mesh.Edges.Where(arc => !mesh.PassesThroughPoint(arc)).Select(arc => (mesh.From(arc), mesh.To(arc)));
    }

    /// <summary>
    /// A stereographic projection keeps circles. From one of the places it gives every triangle without that place,
    /// and the rest join it to the hull. Triangles whose circles hold half the sphere or more only close the back of a
    /// region, and are left out.
    /// </summary>
    private static IEnumerable<(int, int)> OnSphere(Place[] places, CancellationToken cancellation)
    {
        int pole = places.Length - 1;
        Place top = places[pole],
            up = top.Cross(Math.Abs(top.Z) < 0.5 ? new(0, 0, 1) : new(1, 0)),
            across = top.Cross(up);
        var mesh = new Triangulation(
            places
                .Take(pole)
                .Select(place => place - top)
                .Select(ray => new Place(ray.Dot(across) / ray.Square, ray.Dot(up) / ray.Square)),
            cancellation
        );
        SortedSet<int> hull = [];
        foreach (int arc in mesh.Edges)
        {
            if (Stays(mesh.From(arc), mesh.To(arc), Apex(arc), Apex(arc ^ 1)))
            {
                yield return (mesh.From(arc), mesh.To(arc));
            }
        }

        foreach (int site in hull)
        {
            yield return (site, pole);
        }

        int Apex(int arc)
        {
            if (mesh.HasTriangleOnLeft(arc))
            {
                return mesh.Beside(arc);
            }

            _ = Stays(mesh.From(arc), pole, mesh.Beside(arc), mesh.To(arc)) && hull.Add(mesh.From(arc));
            return pole;
        }

        // Along a great circle or a parallel there are no triangles. An edge stays if nothing lies between its ends.
        bool Stays(int from, int to, int left, int right) =>
            FacesOut(places[from], places[to], places[left])
            || FacesOut(places[to], places[from], places[right])
            || (IsAside(left, from, to) && IsAside(right, from, to));

        bool IsAside(int site, int from, int to) => (places[from] - places[site]).Dot(places[to] - places[site]) > 0;
    }

    private static bool FacesOut(Place a, Place b, Place c) =>
        (a.Z != b.Z || b.Z != c.Z)
        && a.Dot((b - a).Cross(c - a)) > Flat * Math.Sqrt(Math.Max((b - a).Square, (c - a).Square));
}
