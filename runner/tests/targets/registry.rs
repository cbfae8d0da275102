//! The table of entry points and the enums, against Khronos's registry.

use std::collections::HashMap;

use orthodox_cases::registry::enum_value;
use orthodox_cases::{Call, Capabilities, Claims, Entry, Feature, Param, Scalar, enums};
use orthodox_oracle::Machine;
use roxmltree::{Document, Node};

fn registry() -> Document<'static> {
    Document::parse(str::from_utf8(khronos_api::GL_XML).unwrap()).unwrap()
}

fn child<'a>(node: Node<'a, 'a>, tag: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(tag))
}

/// The C type of a `<param>` or a `<proto>`, with each alias as the type that it stands for.
fn c_type(node: Node) -> String {
    let parts = node.children().filter(|part| !part.has_tag_name("name"));
    let text: String = parts.filter_map(|part| part.text()).collect();
    text.trim()
        .replace("GLsizei", "GLint")
        .replace("GLintptr", "GLsizeiptr")
        .replace("GLclampf", "GLfloat")
}

fn fits(param: Param, c_type: &str) -> bool {
    let name = param.scalar().c_name();
    let pointer_to = |prefix| [name, "void"].iter().any(|to| c_type == format!("{prefix}{to} *"));
    match param {
        Param::SOURCE => c_type == "const GLchar *const*",
        Param::Value(_) => c_type == name,
        Param::In(..) | Param::Kept(..) => pointer_to("const "),
        Param::Out(..) | Param::Filled(..) => pointer_to(""),
    }
}

#[test]
fn every_signature_is_the_registry_s() {
    let registry = registry();
    let protos = registry.descendants().filter(|node| node.has_tag_name("proto"));
    let protos: HashMap<_, _> =
        protos.filter_map(|proto| Some((child(proto, "name")?.text()?, proto))).collect();
    for entry in Entry::ALL.iter().filter(|entry| !entry.is_optional()) {
        let proto = protos[entry.name()];
        assert_eq!(entry.returns().map_or("void", Scalar::c_name), c_type(proto), "{entry}");
        let params: Vec<_> = proto.next_siblings().filter(|n| n.has_tag_name("param")).collect();
        assert_eq!(entry.params().len(), params.len(), "{entry}");
        for (at, (&ours, theirs)) in entry.params().iter().zip(params).enumerate() {
            let is_right = if entry.is_wide(at) {
                c_type(theirs) == "GLsizeiptr"
            } else {
                fits(ours, &c_type(theirs))
            };
            assert!(is_right, "{entry}: {ours:?} is {}", c_type(theirs));
            let length = theirs.attribute("len").and_then(|text| text.parse::<usize>().ok());
            if let (Param::In(_, ours) | Param::Out(_, ours), Some(theirs)) = (ours, length) {
                assert!(ours >= theirs, "{entry} takes an array of {theirs}");
            }
        }
    }
}

#[test]
fn every_enum_has_the_registry_s_value() {
    let registry = registry();
    let number = |text: &str| match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    };
    let values: HashMap<_, _> = registry
        .descendants()
        .filter(|node| node.has_tag_name("enum"))
        .filter_map(|node| Some((node.attribute("name")?, number(node.attribute("value")?)?)))
        .collect();
    for (name, value) in enums::all() {
        assert_eq!(values.get(name.as_str()), Some(&value), "{name}");
    }
}

/// OpenGL 4.6 (compatibility) §21.4 lists what runs at once. The extensions here add nothing to it.
#[test]
fn a_list_records_all_but_what_the_specification_names() {
    let at_once = "NewList EndList GenLists DeleteLists FeedbackBuffer SelectBuffer RenderMode \
        ClientActiveTexture VertexPointer EnableClientState ReadPixels GenerateMipmap BindBuffer \
        BufferData BlitFramebuffer CreateProgram CreateShader AttachShader CompileShader ShaderSource \
        LinkProgram Finish Flush Get QueryMatrix";
    for entry in Entry::ALL.iter().filter(|entry| !entry.is_optional()) {
        let is_named = at_once.split_whitespace().any(|name| entry.name()[2..].starts_with(name));
        assert_eq!(entry.is_compiled(), !is_named, "{entry}");
    }
}

/// The registry does not say which enums are queries, so this takes each that an extension adds.
#[test]
fn no_enum_of_a_claimed_extension_is_demanded_to_be_an_invalid_query() {
    let registry = registry();
    for extension in registry.descendants().filter(|node| node.has_tag_name("extension")) {
        let name = extension.attribute("name").unwrap();
        for (api, version) in [("gl", "1.1"), ("gles1", "OpenGL ES-CM 1.1")] {
            if !extension.attribute("supported").unwrap().split('|').any(|it| it == api) {
                continue;
            }
            let target = Capabilities::new(Claims::parse(version, name).unwrap(), |_| true);
            let names = extension.descendants().filter_map(|node| node.attribute("name"));
            // Lower values are GL 1.0's, and bits and special numbers are no names.
            let names = names.filter(|name| !name.contains("_BIT"));
            for value in names.filter_map(enum_value).filter(|it| (0x8000..0x10_0000).contains(it))
            {
                let query = Call::new(Entry::GetIntegerv, &[value]);
                let advance = Machine::new(&target, Feature::ALL).advance(&query);
                let is_demanded = advance.is_ok_and(|it| it.must_raise);
                assert!(!is_demanded || needs_two_features(value), "{name}: {query}");
            }
        }
    }
}

/// These exist only where the target has both the matrix and the transposed queries.
fn needs_two_features(name: u32) -> bool {
    [enums::TRANSPOSE_COLOR_MATRIX, enums::TRANSPOSE_CURRENT_MATRIX].contains(&name)
}
