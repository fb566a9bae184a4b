using System.Buffers;

namespace Cmfpt.Solvers;

/// <summary>
/// A buffer for each target class, zero at first and borrowed only while that target is in hand. So a block of many
/// classes holds a few columns of its sums, and never all.
/// </summary>
internal sealed class TargetBuffers(int classes, int length)
{
    private readonly double[]?[] buffers = new double[classes][];

    public double[] this[int target] => buffers[target] ?? Borrow(target);

    public void Release(int target)
    {
        if (buffers[target] is { } buffer)
        {
            buffers[target] = null;
            ArrayPool<double>.Shared.Return(buffer);
        }
    }

    private double[] Borrow(int target)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(length);
        Array.Clear(buffer, 0, length);
        return buffers[target] = buffer;
    }
}
