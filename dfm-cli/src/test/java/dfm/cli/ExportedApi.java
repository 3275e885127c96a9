package dfm.cli;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.Elements;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Reads the exported packages from their sources, with the compiler. */
final class ExportedApi {
    private static final Pattern EXPORT = Pattern.compile("exports ([\\w.]+);");
    private static final Set<String> IMPLIED = Set.of("values", "valueOf", "toString", "equals", "hashCode");

    /** For each package, a line for each type, supertype and member. */
    final Map<String, List<String>> listings = new TreeMap<>();

    final List<String> undocumented = new ArrayList<>();
    private final Elements elements;

    ExportedApi() throws IOException {
        Map<String, Path> folders = folders();
        List<Path> sources = new ArrayList<>();
        for (Path folder : folders.values()) {
            try (Stream<Path> files = Files.list(folder)) {
                files.filter(Files::isRegularFile).forEach(sources::add);
            }
        }
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            // ND4J is not on this class path. Its types are listed by their simple names.
            JavacTask task = (JavacTask) compiler.getTask(
                    null,
                    files,
                    ignored -> {},
                    List.of("-proc:none"),
                    null,
                    files.getJavaFileObjectsFromPaths(sources));
            elements = task.getElements();
            for (String name : folders.keySet()) {
                listings.put(
                        name,
                        elements.getPackageElement(name).getEnclosedElements().stream()
                                .filter(ExportedApi::isVisible)
                                .flatMap(type -> lines((TypeElement) type))
                                .map(line -> line.replace("java.lang.", "").replace(name + ".", ""))
                                .sorted()
                                .toList());
            }
        }
    }

    /** Returns the source folder of each package that is exported to everyone. */
    private static Map<String, Path> folders() throws IOException {
        Map<String, Path> folders = new TreeMap<>();
        // The add-on has no module declaration.
        folders.put("dfm.nd4j", Sources.ROOT.resolve("dfm-nd4j/src/main/java/dfm/nd4j"));
        try (Stream<Path> modules = Files.list(Sources.ROOT)) {
            for (Path module : modules.map(folder -> folder.resolve("src/main/java/module-info.java"))
                    .filter(Files::exists)
                    .toList()) {
                EXPORT.matcher(Files.readString(module))
                        .results()
                        .map(found -> found.group(1))
                        .forEach(name -> folders.put(name, module.resolveSibling(name.replace('.', '/'))));
            }
        }
        return folders;
    }

    private static boolean isVisible(Element element) {
        return element.getModifiers().contains(Modifier.PUBLIC)
                || element.getModifiers().contains(Modifier.PROTECTED);
    }

    private Stream<String> lines(TypeElement type) {
        requireComment(type);
        List<String> lines = new ArrayList<>();
        lines.add(type + ": " + modifiers(type) + type.getKind().toString().toLowerCase(java.util.Locale.ROOT)
                + typeParameters(type));
        Stream.concat(Stream.of(type.getSuperclass()), type.getInterfaces().stream())
                .filter(parent -> parent.getKind() == TypeKind.DECLARED
                        && !parent.toString().startsWith("java.lang.O"))
                .forEach(parent -> lines.add(type + ": is a " + parent));
        for (Element member : elements.getAllMembers(type)) {
            Element owner = member.getEnclosingElement();
            if (!isVisible(member) || (!owner.equals(type) && isVisible(owner))) {
                continue;
            }
            if (member instanceof TypeElement nested) {
                lines(nested).forEach(lines::add);
            } else if (!IMPLIED.contains(member.getSimpleName().toString())) {
                requireComment(member);
                lines.add(type + "#" + signature(member));
            }
        }
        return lines.stream();
    }

    private static String signature(Element member) {
        return member instanceof ExecutableElement method
                ? method + ": " + modifiers(method) + method.getReturnType()
                        + method.getThrownTypes().stream()
                                .map(thrown -> " throws " + thrown)
                                .collect(Collectors.joining())
                : member + ": " + modifiers(member) + member.asType();
    }

    private static String modifiers(Element element) {
        return element.getModifiers().stream()
                .filter(Set.of(Modifier.PROTECTED, Modifier.ABSTRACT, Modifier.STATIC, Modifier.FINAL)::contains)
                .map(modifier -> modifier + " ")
                .collect(Collectors.joining());
    }

    private static String typeParameters(Parameterizable generic) {
        return generic.getTypeParameters().isEmpty() ? "" : " <" + generic.getTypeParameters() + ">";
    }

    /** An override inherits its comment, and a record's comment covers its accessors and constructor. */
    private void requireComment(Element element) {
        boolean covered = element.getAnnotation(Override.class) != null
                || (element.getEnclosingElement() instanceof TypeElement owner
                        && owner.getKind() == ElementKind.RECORD
                        && (element.getKind() == ElementKind.CONSTRUCTOR
                                || owner.getRecordComponents().stream()
                                        .anyMatch(part -> part.getSimpleName().equals(element.getSimpleName()))));
        if (!covered && elements.getDocComment(element) == null) {
            undocumented.add(element.getEnclosingElement() + ": " + element);
        }
    }
}
