package dfm.cli.plugins;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** One jar or folder of classes, modular or plain, and the loader of its classes. */
record PluginEntry(Path path, ClassLoader loader) {
    /** Returns a jar, or a folder and the jars in it. */
    static List<Path> under(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> files = Files.list(path)) {
            return Stream.concat(
                            Stream.of(path),
                            files.filter(file -> file.toString().endsWith(".jar"))
                                    .sorted())
                    .toList();
        }
    }

    /** Returns the classes that {@code META-INF/services} or {@code module-info} names for a service. */
    Set<String> providers(Class<?> service) throws IOException {
        Set<String> classes = new LinkedHashSet<>();
        new String(read("META-INF/services/" + service.getName()), StandardCharsets.UTF_8)
                .lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(line -> !line.isEmpty())
                .forEach(classes::add);
        byte[] module = read("module-info.class");
        if (module.length > 0) {
            ModuleDescriptor.read(ByteBuffer.wrap(module)).provides().stream()
                    .filter(provides -> provides.service().equals(service.getName()))
                    .forEach(provides -> classes.addAll(provides.providers()));
        }
        return classes;
    }

    /** Returns a file's bytes; none if it is absent. */
    private byte[] read(String name) throws IOException {
        if (Files.isDirectory(path)) {
            return Files.exists(path.resolve(name)) ? Files.readAllBytes(path.resolve(name)) : new byte[0];
        }
        try (ZipFile jar = new ZipFile(path.toFile())) {
            ZipEntry entry = jar.getEntry(name);
            return entry == null ? new byte[0] : jar.getInputStream(entry).readAllBytes();
        }
    }

    /** Creates a provider as {@link ServiceLoader} does: by a static method {@code provider}, or else the constructor. */
    <T> T create(Class<T> service, String className) throws ReflectiveOperationException {
        Class<?> type = Class.forName(className, true, loader);
        for (Method method : type.getMethods()) {
            if (method.getName().equals("provider")
                    && method.getParameterCount() == 0
                    && Modifier.isStatic(method.getModifiers())) {
                return service.cast(method.invoke(null));
            }
        }
        return service.cast(type.getConstructor().newInstance());
    }
}
