using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>
/// Tells whether two states come from the same analysis. Saved states hold these texts, so their form is fixed.
/// </summary>
internal static class Fingerprint
{
    public static string Of(Network network)
    {
        var hash = new XxHash64();
        Append<int>(hash, network.Kept, [network.Graph.IsDirected ? 1 : 0, network.DroppedNodes]);
        Append(hash, network.Graph.Rows);
        foreach (string name in network.Classes.Names)
        {
            Append<byte>(hash, Encoding.UTF8.GetBytes(name));
        }

        Append<int>(hash, (network.Classes as NodeClasses)?.Labels);
        Append<double>(hash, (network.Classes as ClassCounts)?.Table);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>The options that decide the numbers, as name=value pairs.</summary>
    public static string Of(AnalysisOptions options, int realisations)
    {
        var weights = new XxHash64();
        Append<double>(weights, options.Sources.Values);
        string sources =
            options.Sources == SourceWeights.Uniform ? "uniform"
            : options.Sources == SourceWeights.Stationary ? "stationary"
            : Convert.ToHexStringLower(weights.GetCurrentHash());
        string strata =
            options.ShuffleWithin.Groups is { } groups
                ? Convert.ToHexStringLower(XxHash64.Hash(MemoryMarshal.AsBytes(groups.AsSpan())))
            : options.ShuffleWithin == Strata.Population ? "population"
            : "strength";
        string method = options.Method switch
        {
            PassageMethod.MeanField => "mean-field",
            PassageMethod.MonteCarlo => Text($"monte-carlo walks={options.Walks}"),
            PassageMethod.Annealed => "annealed",
            _ => "exact",
        };
        return Text($"seed={options.Seed} permutations={options.Permutations} realisations={realisations} ")
            + Text($"precision={options.Precision ?? 0:R} solver={SolverInfo.NameOf(options.Solver)} method={method} ")
            + $"deviations={(options.StandardDeviations ? "yes" : "no")} sources={sources}"
            + (options.ShuffleWithin == Strata.None ? "" : $" strata={strata}")
            + (options.Horizon is { } horizon ? Text($" horizon={horizon:R}") : "");
    }

    /// <summary>One more such pair where residents are shuffled, since other flows could make the same day.</summary>
    public static string Of(Commutes? commutes)
    {
        if (commutes is null)
        {
            return "";
        }

        var hash = new XxHash64();
        Append<double>(hash, commutes.Residents.Table);
        Append(hash, commutes.Flows);
        return $" residents={Convert.ToHexStringLower(hash.GetCurrentHash())}";
    }

    /// <exception cref="InvalidStateException">The designs differ. The message says how.</exception>
    public static void RequireSame(Design saved, Design current, string subject)
    {
        if (saved.InputFingerprint != current.InputFingerprint)
        {
            throw new InvalidStateException($"{subject} comes from another graph or other classes.");
        }

        if (saved.Settings != current.Settings)
        {
            string[] theirs = saved.Settings.Split(' '),
                ours = current.Settings.Split(' ');
            throw new InvalidStateException(
                $"{subject} was made with other options: {Only(theirs, ours)}, not {Only(ours, theirs)}."
            );
        }
    }

    private static string Only(string[] settings, string[] others) =>
        List(settings.Except(others).DefaultIfEmpty("the default"));

    private static void Append(XxHash64 hash, SparseRows rows)
    {
        Append<int>(hash, rows.Starts);
        Append<int>(hash, rows.Columns);
        Append<double>(hash, rows.Values);
    }

    private static void Append<T>(XxHash64 hash, ReadOnlySpan<T> values, ReadOnlySpan<T> before = default)
        where T : unmanaged
    {
        hash.Append(BitConverter.GetBytes(before.Length + values.Length));
        hash.Append(MemoryMarshal.AsBytes(before));
        for (int start = 0; start < values.Length; start += 1 << 20)
        {
            hash.Append(MemoryMarshal.AsBytes(values.Slice(start, Math.Min(1 << 20, values.Length - start))));
        }
    }
}
