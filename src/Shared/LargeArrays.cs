using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt;

/// <summary>
/// Arrays with an item for each node or edge. Touching fresh memory page by page can cost more than the work done on
/// it, so Linux is asked to back them with huge pages.
/// </summary>
internal static class LargeArrays
{
    public const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array that holds anything, for a caller that sets every item that it reads.</summary>
    public static T[] Unset<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (bytes >= 2 * HugePage)
        {
            var pin = GCHandle.Alloc(array, GCHandleType.Pinned);
            long first = pin.AddrOfPinnedObject(),
                start = (first + HugePage - 1) & -HugePage;
            PreferHugePages((nuint)start, (nuint)((first + bytes - start) & -HugePage));
            pin.Free();
        }

        return array;
    }

    public static T[] Filled<T>(int length, T value = default)
        where T : unmanaged
    {
        T[] array = Unset<T>(length);
        array.AsSpan().Fill(value);
        return array;
    }

    /// <summary>An array that starts with these items, and holds anything after them.</summary>
    public static T[] From<T>(ReadOnlySpan<T> items, int length)
        where T : unmanaged
    {
        T[] array = Unset<T>(length);
        items.CopyTo(array);
        return array;
    }

    /// <summary>Only a hint, for memory that starts on a page and has not been touched.</summary>
    public static void PreferHugePages(nuint start, nuint length) =>
        _ = OperatingSystem.IsLinux() ? Advise(start, length, AdviseHugePages) : 0;

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nuint start, nuint length, int advice);
}
