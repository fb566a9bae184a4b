using System.Numerics;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// Places the nodes of a graph in the plane. Edges pull by w d and all pairs push by s_i s_j / (S d), so that two groups
/// lie apart as far as their ties fall short of what their strengths s would give. The classes play no part.
/// </summary>
internal static class ForceLayout
{
    private const float Gravity = 0.02f,
        Softening = 1e-4f,
        Momentum = 0.7f;

    /// <summary>Places about the origin, longer in x than in y, and at most 1 from it.</summary>
    /// <param name="ties">Each node's neighbours either way, with the weights.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Vector2[] Of((int Node, float Weight)[][] ties, CancellationToken cancellation)
    {
        int count = ties.Length,
            padded = (count + 3) / 4 * 4;
        float[] x = new float[padded],
            y = new float[padded],
            mass = new float[padded];
        float[] strengths = Array.ConvertAll(ties, own => own.Sum(tie => tie.Weight));
        float total = Math.Max(strengths.Sum(), float.Epsilon);
        var random = new SeededRandom(1, 0, 0);
        for (int node = 0; node < count; node++)
        {
            (x[node], y[node]) = ((float)random.NextDouble() - 0.5f, (float)random.NextDouble() - 0.5f);

            // A part of the push is even, or weak nodes would lie on top of one another.
            mass[node] = (0.7f * strengths[node] / total) + (0.3f / count);
        }

        var steps = new Vector2[count];
        int rounds = (int)Math.Clamp(1e9 / count / count, 150, 400);
        for (int round = 0; round < rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            float longest = 0.01f + (1 - ((float)round / rounds));
            for (int node = 0; node < count; node++)
            {
                Vector2 here = new(x[node], y[node]),
                    force = Push(here, x, y, mass) - (Gravity * here);
                foreach ((int other, float weight) in ties[node])
                {
                    force += weight / strengths[node] * (new Vector2(x[other], y[other]) - here);
                }

                Vector2 step = (Momentum * steps[node]) + (0.6f * force);
                steps[node] = step * Math.Min(1, longest / (Length(step) + Softening));
                (x[node], y[node]) = (here.X + steps[node].X, here.Y + steps[node].Y);
            }
        }

        return Framed([.. x.Take(count).Select((across, node) => new Vector2(across, y[node]))]);
    }

    private static float Length(Vector2 vector) => MathF.Sqrt((vector.X * vector.X) + (vector.Y * vector.Y));

    // Four lanes on every processor, so that the sums and the picture are the same on all.
    private static Vector2 Push(Vector2 here, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> mass)
    {
        Vector4 across = default,
            up = default;
        for (int first = 0; first < x.Length; first += 4)
        {
            Vector4 dx = new Vector4(here.X) - new Vector4(x[first..]),
                dy = new Vector4(here.Y) - new Vector4(y[first..]);
            Vector4 push = new Vector4(mass[first..]) / ((dx * dx) + (dy * dy) + new Vector4(Softening));
            across += push * dx;
            up += push * dy;
        }

        return new(across.X + across.Y + across.Z + across.W, up.X + up.Y + up.Z + up.W);
    }

    /// <summary>Turns the long axis level, and draws stragglers in so that they do not shrink the rest.</summary>
    private static Vector2[] Framed(Vector2[] places)
    {
        Vector2 centre = places.Aggregate(Vector2.Add) / places.Length;
        places = Array.ConvertAll(places, place => place - centre);
        Vector2 axis = new(1, 0.1f);
        for (int round = 0; round < 30; round++)
        {
            axis = places.Aggregate(Softening * axis, (sum, place) => sum + (Along(place, axis) * place));
            axis /= Length(axis);
        }

        float usual = places.Select(Length).Order().ElementAt(places.Length * 9 / 10) + Softening;
        return Array.ConvertAll(places, place =>
        {
            float radius = Length(place) / usual,
                drawn = radius <= 1 ? 1 : (1 + (0.5f * (radius - 1) / (radius - 0.5f))) / radius;
            return new Vector2(Along(place, axis), Along(place, new(-axis.Y, axis.X))) * (drawn / usual / 1.5f);
        });

        static float Along(Vector2 place, Vector2 axis) => (place.X * axis.X) + (place.Y * axis.Y);
    }
}
