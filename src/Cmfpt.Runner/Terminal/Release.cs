using System.Reflection;

namespace Cmfpt.Runner;

internal static class Release
{
    public static string Version { get; } =
        typeof(Release)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];
}
