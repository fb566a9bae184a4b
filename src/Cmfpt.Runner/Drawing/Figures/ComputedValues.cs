using System.Collections;

namespace Cmfpt.Runner;

/// <summary>Values found whenever they are read, which for the nodes' times is cheaper than holding them.</summary>
internal sealed class ComputedValues(int count, Func<int, double> valueAt) : IReadOnlyList<double>
{
    public int Count => count;

    public double this[int index] => valueAt(index);

    /// <summary>Several lists, end to end.</summary>
    public static ComputedValues Join(IReadOnlyList<double>[] lists) =>
        new(lists.Sum(list => list.Count), index =>
        {
            int which = 0;
            for (; index >= lists[which].Count; which++)
            {
                index -= lists[which].Count;
            }

            return lists[which][index];
        });

    public IEnumerator<double> GetEnumerator()
    {
        for (int index = 0; index < count; index++)
        {
            yield return valueAt(index);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
