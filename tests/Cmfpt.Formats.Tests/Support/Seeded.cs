using CsCheck;

namespace Cmfpt.Formats.Tests;

internal static class Seeded
{
    /// <summary>Checks the same samples on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Sample<T>(Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(stream: 1, seed: 2020);
        for (int index = 0; index < count; index++)
        {
            T sample = generator.Generate(random, null, out _);
            Gen.Const(sample).Sample(check, iter: 1, threads: 1);
        }
    }
}
