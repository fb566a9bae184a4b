using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Cmfpt.Solvers;

/// <summary>Hints to the processor's cache. Any address is safe.</summary>
internal static unsafe class Cache
{
    public const int Line = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>
    /// Fetches what a sweep will need some rows on, in the direction +1 or −1. With several vectors and their scattered
    /// reads, the processor does not get far enough ahead by itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Ahead(int direction, void* one, void* other)
    {
        Fetch((byte*)one + (direction * 32 * Line));
        Fetch((byte*)other + (direction * 32 * Line));
    }
}
