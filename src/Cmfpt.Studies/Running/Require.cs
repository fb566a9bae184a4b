using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>Checks of a study's parameters, worded for the end user.</summary>
internal static class Require
{
    public static void AtLeast(int least, int value, string what)
    {
        if (value < least)
        {
            throw new InvalidInputException(Text($"{what} must be at least {least}, not {value}."));
        }
    }

    public static void Between(double least, double most, double value, string what)
    {
        if (!(value >= least && value <= most))
        {
            throw new InvalidInputException(
                Text($"{what} must be from {least:#,0.###} to {most:#,0.###}, not {value}.")
            );
        }
    }

    public static void Probability(double value, string what)
    {
        if (!(value > 0 && value <= 1))
        {
            throw new InvalidInputException(Text($"{what} must be above 0 and at most 1, not {value}."));
        }
    }

    public static void NullModel(AnalysisOptions options, string what)
    {
        if (options.Permutations == 0)
        {
            throw new InvalidInputException(
                $"{what} needs normalised times, so the number of permutations must not be 0."
            );
        }
    }
}
