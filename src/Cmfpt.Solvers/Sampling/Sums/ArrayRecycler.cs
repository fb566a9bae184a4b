namespace Cmfpt.Solvers;

/// <summary>
/// Lends the arrays of <see cref="NodeSums"/>, and adds them in place. Each holds nodes × classes values, so a run
/// makes only as many as it holds at once, and not some for every block. Safe to share among threads.
/// </summary>
internal sealed class ArrayRecycler
{
    private readonly Stack<double[]> free = [];
    private readonly HashSet<double[]> lent = [];

    /// <summary>Zeros. All arrays but the empty one have the same length.</summary>
    public double[] Rent(int length)
    {
        double[] array;
        lock (lent)
        {
            lent.Add(array = free.TryPop(out double[]? used) ? used : LargeArrays.Unset<double>(length));
        }

        Array.Clear(array);
        return array;
    }

    /// <summary>The sum of two arrays. One that was lent from here is used up.</summary>
    public double[] Add(double[] left, double[] right)
    {
        lock (lent)
        {
            double[] sum = left.Length == 0 || lent.Contains(left) ? left : Rent(left.Length);
            for (int k = 0; k < sum.Length; k++)
            {
                sum[k] = left[k] + right[k];
            }

            if (lent.Remove(right))
            {
                free.Push(right);
            }

            return sum;
        }
    }

    /// <summary>Gives up all that is lent, since someone keeps it.</summary>
    public void Forget()
    {
        lock (lent)
        {
            lent.Clear();
        }
    }
}
