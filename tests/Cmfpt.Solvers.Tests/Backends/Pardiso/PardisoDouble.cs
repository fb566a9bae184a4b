using System.Runtime.InteropServices;

namespace Cmfpt.Solvers.Tests;

/// <summary>The test double's own controls. Using any of them skips the test if it is not built.</summary>
internal static class PardisoDouble
{
    public enum Counter
    {
        LiveHandles,
        Analyses,
        Factorisations,
        Breaches,
        ThreadedCalls,
    }

    private delegate long CountCall(Counter counter);

    private delegate nint BreachCall();

    private delegate void FailCall(long phase, long error);

    public static string? LastBreach => Marshal.PtrToStringUTF8(Function<BreachCall>("pardiso_double_last_breach")());

    public static long Count(Counter counter) => Function<CountCall>("pardiso_double_count")(counter);

    /// <summary>Runs an action while every call of one phase reports an error.</summary>
    public static void WhileFailing(long phase, long error, Action action)
    {
        FailCall fail = Function<FailCall>("pardiso_double_fail");
        fail(phase, error);
        try
        {
            action();
        }
        finally
        {
            fail(0, 0);
        }
    }

    public static T Function<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(
            NativeLibrary.GetExport(NativeLibrary.Load(NativeBuild.RequireDouble()), name)
        );
}
