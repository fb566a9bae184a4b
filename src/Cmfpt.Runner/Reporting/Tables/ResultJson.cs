using System.Text.Json;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>The JSON keys of a <see cref="PassageResult"/>.</summary>
internal static class ResultJson
{
    /// <summary>Writes the keys into the object that is open, at the top or nested.</summary>
    /// <param name="json">The writer.</param>
    /// <param name="result">The result.</param>
    /// <param name="earlierWarnings">Those from reading the input, which go before the result's own.</param>
    public static void WriteResult(
        this Utf8JsonWriter json,
        PassageResult result,
        IEnumerable<string>? earlierWarnings = null
    )
    {
        json.WriteNumber("nodes", result.Nodes.Count);
        json.WriteNumber("dropped_nodes", result.DroppedNodes);
        json.WriteStrings("classes", result.Classes);
        json.WriteReals("class_sizes", result.ClassSizes);
        foreach ((string key, ClassMatrix matrix) in Matrices(result))
        {
            json.WriteMatrix(key, matrix);
        }

        json.WriteReal("p_global", result.PGlobal);
        json.WriteNumber(
            "untrusted_errors",
            result.Pairs().Count(pair => !result.IsErrorTrusted(pair.Source, pair.Target))
        );
        json.WriteReals("mean_strengths", result.MeanStrengths);
        json.WriteNumber("strata", result.StratumCount);
        json.WriteReal("error_bound", result.ErrorBound);
        json.WriteBoolean("certified", result.IsCertified);
        json.WriteBoolean("null_exact", result.IsNullExact);
        json.WriteString("method", FlagValue.NameOf(result.Method));
        json.WriteReal("horizon", result.Horizon ?? double.NaN);
        json.WriteNumber("permutations", result.Permutations);
        json.WriteNumber("realisations", result.Realisations);
        json.WriteNumber("seed", result.Seed);
        json.WriteStrings("solvers", result.Solvers.Select(SolverInfo.NameOf));
        json.WriteStrings("warnings", (earlierWarnings ?? []).Concat(result.Warnings.Worded()).Distinct());
    }

    /// <summary>The matrices that a result has, under their names in JSON and CSV alike.</summary>
    public static IEnumerable<(string Key, ClassMatrix Matrix)> Matrices(PassageResult result)
    {
        (string Key, ClassMatrix? Matrix)[] all =
        [
            ("tau", result.Tau),
            ("tau_se", result.TauStandardError),
            ("tau_sd", result.TauDeviation),
            ("tau_null", result.TauNull),
            ("tau_null_se", result.TauNullStandardError),
            ("tau_null_sd", result.TauNullDeviation),
            ("tau_normalised", result.TauNormalised),
            ("tau_normalised_se", result.TauNormalisedStandardError),
            ("z", result.Z),
            ("p_greater", result.PGreater),
            ("p_less", result.PLess),
            ("realisations_used", result.RealisationsUsed),
            ("p_adjusted", result.PAdjusted),
            ("permutations_used", result.PermutationsUsed),
            ("se_trusted", new(result.Classes, (source, target) => result.IsErrorTrusted(source, target) ? 1 : 0)),
            ("tau_annealed", Annealed(result.TauTested)),
            ("tau_annealed_null", Annealed(result.TauTestedNull)),
            ("tau_exact", result.TestedTime() == "exact" ? result.TauTested : null),
            ("meeting_chance", result.MeetingChance),
        ];
        return all.Where(entry => entry.Matrix is not null).Select(entry => (entry.Key, entry.Matrix!));

        ClassMatrix? Annealed(ClassMatrix tested) =>
            result.Membership is not ClassCounts ? null
            : result.IsAnnealed ? tested
            : new(result.Classes, (_, _) => double.NaN);
    }
}
