using System.Runtime.InteropServices;

namespace Cmfpt.Solvers.Tests;

/// <summary>The double vouches for the binding only if it refuses wrong calls. These go to it directly.</summary>
[Collection(NativeBuild.Alone)]
public sealed class PardisoDoubleTests
{
    // Each spoils a sound call just before the given phase, and names words from the refusal.
    private static readonly Dictionary<string, (long Phase, Action<Call> Spoil, string Refusal)> Breaches = new()
    {
        ["handle not zeroed"] = (11, call => call.Handle[63] = 1, "pt was not zeroed"),
        ["handle modified"] = (22, call => call.Handle[5]++, "was modified"),
        ["no factors"] = (11, call => call.Factors = 0, "maxfct must be positive"),
        ["two factors"] = (11, call => call.Factors = 2, "several factors"),
        ["factor number from zero"] = (11, call => call.Factor = 0, "mnum"),
        ["unknown type"] = (11, call => call.Type = 7, "mtype must be"),
        ["32-bit type beside other data"] = (11, call => call.Type += 11L << 32, "mtype must be"),
        ["unknown phase"] = (11, call => call.Phase = 21, "phase must be"),
        ["no rows"] = (11, call => call.Size = 0, "n must be"),
        ["negative right sides"] = (33, call => call.Sides = -1, "nrhs"),
        ["unknown message level"] = (11, call => call.Messages = 2, "msglvl"),
        ["no settings"] = (11, call => call.Settings = null!, "every phase needs"),
        ["default settings"] = (11, call => call.Settings[0] = 0, "iparm[0]"),
        ["unknown ordering"] = (11, call => call.Settings[1] = 1, "iparm[1]"),
        ["reserved setting"] = (11, call => call.Settings[2] = 1, "reserved"),
        ["single precision"] = (11, call => call.Settings[27] = 1, "not modelled"),
        ["unknown index base"] = (11, call => call.Settings[34] = 2, "0 or 1"),
        ["zero-based indices undeclared"] = (11, call => call.Settings[34] = 0, "index base"),
        ["no values"] = (22, call => call.Values = null!, "is null"),
        ["empty row"] = (11, call => call.Starts[1] = 0, "empty row"),
        ["column out of range"] = (11, call => call.Columns[1] = 3, "out of range"),
        ["unsorted row"] = (11, call => call.Columns = [1, 0, 1, 2, 2], "must increase"),
        ["repeated column"] = (11, call => call.Columns[1] = 0, "must increase"),
        ["lower triangle"] = (11, call => call.Columns[2] = 0, "upper triangle"),
        ["missing diagonal"] = (11, call => call.Columns = [1, 2, 1, 2, 2], "every diagonal"),
        ["no order"] = (11, call => call.Order = null!, "perm is null"),
        ["order from one"] = (11, call => call.Order = [1, 2, 3], "not a permutation"),
        ["order with a repeat"] = (11, call => call.Order = [0, 1, 1], "not a permutation"),
        ["factorisation before analysis"] = (11, call => call.Phase = 22, "no analysis"),
        ["solve before factorisation"] = (22, call => call.Phase = 33, "no factor"),
        ["second analysis"] = (22, call => call.Phase = 11, "second analysis"),
        ["type changed"] = (22, call => call.Type = 11, "mtype or n changed"),
        ["pattern changed"] = (22, call => call.Columns[1] = 2, "pattern changed"),
        ["settings changed"] = (22, call => call.Settings[9] = 8, "iparm changed"),
        ["values changed before the solve"] = (33, call => call.Values[0] = 3, "values changed"),
        ["no solution array"] = (33, call => call.Solution = null!, "b or x is null"),
        ["solution over the right side"] = (33, call => call.Solution = call.Right, "different arrays"),
    };

    private delegate void Pardiso(
        [In, Out] nint[] pt,
        in long maxfct,
        in long mnum,
        in long mtype,
        in long phase,
        in long n,
        double[] a,
        long[] ia,
        long[] ja,
        long[] perm,
        in long nrhs,
        [In, Out] long[] iparm,
        in long msglvl,
        double[] b,
        [In, Out] double[] x,
        out long error
    );

    public static TheoryData<string> BreachNames => [.. Breaches.Keys];

    [SkippableTheory]
    [MemberData(nameof(BreachNames))]
    public void Refuses(string breach)
    {
        var (phase, spoil, refusal) = Breaches[breach];
        using var call = new Call();
        for (long earlier = 11; earlier < phase; earlier += 11)
        {
            Assert.Equal(0, call.Run(earlier));
        }

        Assert.Equal(-1, call.Run(phase, spoil));
        Assert.Contains(refusal, PardisoDouble.LastBreach, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData(10)]
    [InlineData(12)]
    public void Refuses_new_values_after_scaling_or_matching(int setting)
    {
        using var call = new Call();
        call.Settings[setting] = 1;
        Assert.Equal((0, 0), (call.Run(11), call.Run(22)));

        Assert.Equal(-1, call.Run(22, spoiled => spoiled.Values[0] = 3));
        Assert.Contains("scaling and matching", PardisoDouble.LastBreach, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData(2, new[] { 2.5, 4, 3.5 })]
    [InlineData(11, new[] { 1.375, 1.75, 1.5 })]
    public void Solves(long type, double[] expected)
    {
        using var call = new Call { Type = type };

        Assert.Equal((0, 0, 0), (call.Run(11), call.Run(22), call.Run(33)));
        Assert.All(expected.Zip(call.Solution), pair => Near.Equal(pair.First, pair.Second));
    }

    [SkippableTheory]
    [InlineData(2, -4, 0)]
    [InlineData(11, 0, 1)]
    public void Stops_at_a_zero_pivot_or_perturbs_it(long type, long error, long perturbed)
    {
        using var call = new Call { Type = type, Values = [2, -1, 2, -1, 0] };

        Assert.Equal((0, error, perturbed), (call.Run(11), call.Run(22), call.Settings[13]));
    }

    /// <summary>A sound call on the upper triangle of tridiag(−1, 2, −1).</summary>
    private sealed class Call : IDisposable
    {
        public nint[] Handle = new nint[64];
        public long Factors = 1,
            Factor = 1,
            Type = 2,
            Phase,
            Size = 3,
            Sides = 1,
            Messages;
        public long[] Starts = [0, 2, 4, 5],
            Columns = [0, 1, 1, 2, 2],
            Order = [2, 0, 1];
        public long[] Settings =
        [
            .. Enumerable
                .Range(0, 64)
                .Select(index =>
                    index switch
                    {
                        0 or 4 or 34 => 1L,
                        9 => 13,
                        _ => 0,
                    }
                ),
        ];
        public double[] Values = [2, -1, 2, -1, 2],
            Right = [1, 2, 3],
            Solution = new double[3];

        private readonly Pardiso pardiso = PardisoDouble.Function<Pardiso>("pardiso_64");
        private nint[] soundHandle = new nint[64];

        public long Run(long phase, Action<Call>? spoil = null)
        {
            Phase = phase;
            spoil?.Invoke(this);
            pardiso(
                Handle,
                Factors,
                Factor,
                Type,
                Phase,
                Size,
                Values,
                Starts,
                Columns,
                Order,
                Sides,
                Settings,
                Messages,
                Right,
                Solution,
                out long error
            );
            soundHandle = spoil is null ? [.. Handle] : soundHandle;
            return error;
        }

        public void Dispose() => Assert.Equal(0, new Call { Handle = soundHandle }.Run(-1));
    }
}
