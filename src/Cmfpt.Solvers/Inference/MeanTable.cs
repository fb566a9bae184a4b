using System.Collections;

namespace Cmfpt.Solvers;

/// <summary>The mean of each [source][target] in one series. Those that pairs share are stored only once.</summary>
internal sealed class MeanTable(int classes, Func<int, int, SampledMean> entry) : IReadOnlyList<SampledMean>
{
    public int Count => classes * classes;

    public SampledMean this[int pair] => entry(pair / classes, pair % classes);

    public IEnumerator<SampledMean> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(pair => this[pair]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
