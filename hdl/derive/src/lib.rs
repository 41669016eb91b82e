//! `#[derive(Card)]`: a rust-hdl block's ports, as the types that a chain plugs it in with.
//!
//! A block `Foo` gets the structs `FooIn` and `FooOut`, with a `Wire` of the right width for each port. If a
//! struct would have only one field, that field's type is used instead. The ports `clock`, `step` and `done`
//! are left to the chain.
//!
//! `#[bundle(name: Type { port, port })]` groups the listed ports into the one field `name`. `Type` must have
//! fields with the same names as those ports.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Data, DeriveInput, Error, GenericArgument, Ident, PathArguments, Result, Token, Type};

/// See the crate's documentation.
#[proc_macro_derive(Card, attributes(bundle))]
pub fn derive_card(block: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let card = syn::parse(block).and_then(|block| card(&block));
    card.unwrap_or_else(Error::into_compile_error).into()
}

struct Bundle {
    name: Ident,
    kind: Type,
    ports: Punctuated<Ident, Token![,]>,
}

impl Parse for Bundle {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let (name, _, kind): (Ident, Token![:], Type) =
            (input.parse()?, input.parse()?, input.parse()?);
        let ports;
        syn::braced!(ports in input);
        Ok(Self {
            name,
            kind,
            ports: Punctuated::parse_terminated(&ports)?,
        })
    }
}

/// A port, with the type of its wire or wires.
type Port<'a> = (&'a Ident, TokenStream);

/// The name of a type's last segment, and its generic arguments.
fn segment(kind: &Type) -> Option<(&Ident, Vec<&GenericArgument>)> {
    let Type::Path(path) = kind else { return None };
    let last = path.path.segments.last()?;
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    };
    Some((&last.ident, arguments))
}

/// The wire for a `Signal` or an array of them, if it goes in that `direction`.
fn wire(kind: &Type, direction: &str) -> Option<TokenStream> {
    if let Type::Array(array) = kind {
        let (each, length) = (wire(&array.elem, direction)?, &array.len);
        return Some(quote!([#each; #length]));
    }
    let (_, arguments) = segment(kind).filter(|kind| kind.0 == "Signal")?;
    let [GenericArgument::Type(way), GenericArgument::Type(value)] = arguments[..] else {
        return None;
    };
    let bits = segment(value)?
        .1
        .first()
        .map_or(quote!(1), |bits| quote!(#bits));
    (segment(way)?.0 == direction).then(|| quote!(crate::wiring::Wire<#bits>))
}

/// The inputs or the outputs of a card.
struct Side {
    /// The struct, if there is one.
    declaration: TokenStream,
    kind: TokenStream,
    /// The value as a pattern or an expression, with a variable for each field.
    fields: TokenStream,
}

fn side(block: &DeriveInput, suffix: &str, ports: &[Port<'_>], bundles: &[Bundle]) -> Side {
    let mut members: Vec<Port<'_>> = Vec::new();
    for (port, wire) in ports {
        let member = match bundle_of(port, bundles) {
            Some(Bundle { name, kind, .. }) => (name, quote!(#kind)),
            None => (*port, wire.clone()),
        };
        if members.iter().all(|known| known.0 != member.0) {
            members.push(member);
        }
    }
    let (names, kinds): (Vec<&Ident>, Vec<TokenStream>) = members.into_iter().unzip();
    let (name, generics) = (format_ident!("{}{suffix}", block.ident), &block.generics);
    let arguments = generics.split_for_impl().1;
    let (declaration, kind, fields) = match (&names[..], &kinds[..]) {
        ([], _) => (quote!(), quote!(()), quote!(())),
        ([name], [kind]) => (quote!(), kind.clone(), quote!(#name)),
        _ => (
            // A unit need not use every output of a card.
            quote!(#[derive(Clone, Copy)] #[allow(dead_code)] pub(crate) struct #name #generics { #(pub #names: #kinds),* }),
            quote!(#name #arguments),
            quote!(#name { #(#names),* }),
        ),
    };
    Side {
        declaration,
        kind,
        fields,
    }
}

fn bundle_of<'a>(port: &Ident, bundles: &'a [Bundle]) -> Option<&'a Bundle> {
    bundles
        .iter()
        .find(|bundle| bundle.ports.iter().any(|name| name == port))
}

fn card(block: &DeriveInput) -> Result<TokenStream> {
    let Data::Struct(data) = &block.data else {
        return Err(Error::new_spanned(&block.ident, "a card is a struct"));
    };
    let bundles = block
        .attrs
        .iter()
        .filter(|attribute| attribute.path().is_ident("bundle"));
    let bundles: Vec<Bundle> = bundles
        .map(|attribute| attribute.parse_args())
        .collect::<Result<_>>()?;
    let ports = |direction: &str, chains: &[&str]| -> (Vec<Port<'_>>, Vec<Port<'_>>) {
        let fields = data.fields.iter();
        let ports =
            fields.filter_map(|field| Some((field.ident.as_ref()?, wire(&field.ty, direction)?)));
        ports.partition(|port| chains.iter().any(|name| port.0 == name))
    };
    let ((chain_inputs, inputs), (chain_outputs, outputs)) =
        (ports("In", &["clock", "step"]), ports("Out", &["done"]));
    let is_port = |name: &&Ident| inputs.iter().chain(&outputs).any(|port| port.0 == *name);
    if let Some(name) = bundles
        .iter()
        .flat_map(|bundle| &bundle.ports)
        .find(|name| !is_port(name))
    {
        return Err(Error::new_spanned(name, "the card has no such port"));
    }

    let chain_ports = chain_inputs.iter().chain(&chain_outputs).map(|port| port.0);
    let drives = inputs.iter().map(|(port, wire)| {
        let bundle = bundle_of(port, &bundles)
            .into_iter()
            .map(|bundle| &bundle.name);
        quote!(slot.drive::<#wire>(stringify!(#port), #(#bundle.)* #port);)
    });
    let reads = outputs
        .iter()
        .map(|(port, wire)| quote!(let #port: #wire = slot.read(stringify!(#port));));
    let bundled = bundles.iter().filter(|bundle| {
        outputs
            .iter()
            .any(|port| Some(port.0) == bundle.ports.first())
    });
    let bundled = bundled.map(|Bundle { name, kind, ports }| quote!(let #name = #kind { #ports };));
    let Side {
        declaration: in_struct,
        kind: in_kind,
        fields: in_fields,
    } = side(block, "In", &inputs, &bundles);
    let Side {
        declaration: out_struct,
        kind: out_kind,
        fields: out_fields,
    } = side(block, "Out", &outputs, &bundles);
    let (name, (generics, arguments, _)) = (&block.ident, block.generics.split_for_impl());
    let cycles = match chain_outputs.is_empty() {
        true => quote!(1),
        false => quote!(self.step_cycles()),
    };
    let result = (!outputs.is_empty()).then_some(out_fields);
    Ok(quote! {
        #in_struct
        #out_struct
        impl #generics crate::wiring::Card for #name #arguments {
            const NAME: &str = stringify!(#name);
            type In = #in_kind;
            type Out = #out_kind;

            fn join(slot: &mut crate::wiring::Slot<'_>, #in_fields: Self::In) -> Self::Out {
                #(slot.#chain_ports();)*
                #(#drives)*
                #(#reads)*
                #(#bundled)*
                #result
            }

            fn cycles(&self) -> u32 {
                #cycles
            }
        }
    })
}
