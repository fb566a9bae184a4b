using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Cuts counts at their quantiles. No output shows the brackets, so slips in them are caught here.</summary>
internal static class CountQuantiles
{
    /// <summary>Whether the class names are those of the quantiles, and not of the count columns.</summary>
    public static bool AreNamed(ReadOptions options) => options.ClassNames.Count == options.Quantiles;

    public static ClassCounts Cut(
        InputFile file,
        ClassCounts brackets,
        IReadOnlyList<string> codes,
        ReadOptions options
    )
    {
        CheckColumns(file, codes);
        int count = options.Quantiles!.Value;
        IReadOnlyList<double> shares = brackets.OverallShares();
        int filled = shares.Count(share => share > 0);

        // If no id matched, the refusal that follows shows the ids.
        if (filled > 0 && Problem(brackets, count, filled) is { } problem)
        {
            throw file.Error(problem);
        }

        if (brackets.LooksLikeShares)
        {
            file.Warn(
                $"its rows look like shares, so every area counts alike in the quantiles, however many "
                    + "live there. For quantiles of the people, give their numbers."
            );
        }

        if (options.ClassOrder.Count == 0 && ClassVariable.AreJumbled(brackets.Names))
        {
            file.Warn(
                $"the quantiles take the brackets in this order, in which their numbers go up and down: "
                    + $"{List(brackets.Names, 40)}. Give the right one with {Option.ClassOrder}."
            );
        }

        if (shares.Index().MaxBy(one => one.Item) is var (widest, most) && most * count > 2)
        {
            file.Warn(
                $"{Quote(brackets.Names[widest])} holds {Digits((int)Math.Round(100 * most))}% of "
                    + $"everyone, which is over two of the {Digits(count)} quantiles. Those that share it look alike "
                    + $"everywhere, which hides segregation. Lower {Option.Quantiles}."
            );
        }

        return QuantileCut.Of(brackets, AreNamed(options) ? options.ClassNames : Bins.QuantileNames(count));
    }

    /// <summary>Columns that are named one by one are not screened, and a DataFrame's all are.</summary>
    private static void CheckColumns(InputFile file, IReadOnlyList<string> codes)
    {
        HashSet<string> all = [.. codes];
        if (codes.FirstOrDefault(code => CensusCodes.IsTotal(code) || CensusCodes.IsMargin(code, all)) is { } other)
        {
            throw file.Error(
                $"{Quote(other)} is a total or a margin of error, which {Option.Quantiles} would take for a bracket. "
                    + $"Name the brackets alone with {Option.CountColumns}."
            );
        }
    }

    private static Notice? Problem(ClassCounts brackets, int count, int filled) =>
        Enumerable
            .Range(0, brackets.NodeCount)
            .All(node => brackets.Counts(node).Count(0.0) >= brackets.Names.Count - 1)
            ? (Notice)$"no node has counts in two classes, so there are no brackets to cut. To cut a column of numbers "
                + $"at its quantiles, give the table with {Option.ClassesPath}."
        : count > filled
            ? (Notice)$"its {Digits(filled)} brackets that hold anyone cannot tell {Digits(count)} quantiles apart. "
                + $"Lower {Option.Quantiles}."
        : null;
}
