using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// The permutations in each pass of a timing. The first pass is the shortest that is fair to the solver, so that there
/// is a figure early, and none is planned to end after the time limit.
/// </summary>
/// <param name="options">The solver and its threads. With no permutations, about a second's worth are wanted.</param>
/// <param name="limitSeconds">When the timing will be stopped.</param>
internal sealed class PassSchedule(AnalysisOptions options, double limitSeconds)
{
    private const int MostPermutations = 1 << 20;
    private const double SecondsWanted = 1;

    /// <summary>Compilation takes tenths of a second, so it is lost in sampling that takes this long.</summary>
    private const double SecondsThatHideCompilation = 10;

    /// <summary>The share of the time left that a pass may be planned to take.</summary>
    private const double Margin = 0.8;

    /// <summary>Permutations are solved in blocks of 16, so fewer per thread would leave lanes idle.</summary>
    public int Round { get; } = 16 * options.Threads!.Value;

    public int First => Math.Min(Step, options.Permutations > 0 ? options.Permutations : Step);

    /// <summary>A library solves one system at a time, and so has no lanes to fill.</summary>
    private int Step =>
        options.Solver is SolverKind.CSparse or SolverKind.SuiteSparse or SolverKind.Pardiso ? 1 : Round;

    /// <summary>Whether a pass leaves nothing to wish for.</summary>
    /// <param name="permutations">Those that it was asked for.</param>
    /// <param name="pass">Its measurement.</param>
    /// <param name="began">When. The runtime optimises in the background, so an early pass is slow.</param>
    public bool Suffices(int permutations, Measurement pass, double began) =>
        (began >= SecondsWanted || pass.SamplingSeconds >= SecondsThatHideCompilation)
        && (
            pass.Samples < permutations
            || (
                options.Permutations > 0
                    ? permutations == options.Permutations
                    : permutations >= MostPermutations
                        || (permutations >= Round && pass.SamplingSeconds >= SecondsWanted / 2)
            )
        );

    /// <summary>The next pass after one that did not suffice; null if no better one would end in time.</summary>
    public int? After(int permutations, Measurement pass, double now)
    {
        double each = pass.SamplingSeconds / permutations,
            second = Math.Min(Math.Min(64.0 * permutations, SecondsWanted / each), MostPermutations),
            wanted = options.Permutations > 0 ? options.Permutations : Round * Math.Ceiling(second / Round),
            fitting = ((Margin * (limitSeconds - now)) - pass.SetUpSeconds) / each;
        return wanted <= fitting ? (int)wanted
            : Step * Math.Floor(fitting / Step) is var fewer && fewer > permutations ? (int)fewer
            : null;
    }
}
