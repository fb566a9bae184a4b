using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>What was read, as the keys that inspect and convert share.</summary>
internal static class InputReport
{
    /// <summary>The (expected) number of nodes in each class.</summary>
    public static double[] Sizes(Membership classes)
    {
        double[] sizes = new double[classes.Names.Count];
        for (int node = 0; node < classes.NodeCount; node++)
        {
            int largest = classes.ClassOf(node);
            var (first, last) =
                classes is NodeClasses || largest < 0 ? (Math.Max(largest, 0), largest) : (0, sizes.Length - 1);
            for (int index = first; index <= last; index++)
            {
                sizes[index] += classes.Share(node, index);
            }
        }

        return sizes;
    }

    public static int Unlabelled(NetworkData data) =>
        Enumerable.Range(0, data.Graph.NodeCount).Count(node => (data.Classes?.ClassOf(node) ?? -1) < 0);

    public static void WriteInput(this Utf8JsonWriter json, NetworkData data)
    {
        json.WriteString("format", InputOptions.NameOf(data.Format));
        json.WriteStrings("summary", data.Summary);
        json.WriteNumber("nodes", data.Graph.NodeCount);
        json.WriteNumber("edges", data.Graph.EdgeCount);
        json.WriteNumber("self_loops", data.Graph.SelfLoopCount);
        json.WriteBoolean("directed", data.Graph.IsDirected);
        json.WriteStrings("classes", data.Classes?.Names ?? []);
        json.WriteReals("class_sizes", data.Classes is null ? [] : Sizes(data.Classes));
        json.WriteNumber("unlabelled_nodes", Unlabelled(data));
    }
}
