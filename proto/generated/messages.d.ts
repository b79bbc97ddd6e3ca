import * as $protobuf from "protobufjs/minimal.js";
import Long = require("long");

/** Namespace glacis. */
export namespace glacis {

    /** Namespace v1. */
    namespace v1 {

        /**
         * Properties of a SignedBundle.
         * @deprecated Use glacis.v1.SignedBundle.$Properties instead.
         */
        interface ISignedBundle extends glacis.v1.SignedBundle.$Properties {
        }

        /** Represents a SignedBundle. */
        class SignedBundle {

            /**
             * Constructs a new SignedBundle.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.SignedBundle.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** SignedBundle payload. */
            payload: Uint8Array;

            /** SignedBundle signature. */
            signature: Uint8Array;

            /** SignedBundle keyId. */
            keyId: string;

            /**
             * Encodes the specified SignedBundle message. Does not implicitly {@link glacis.v1.SignedBundle.verify|verify} messages.
             * @param message SignedBundle message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.SignedBundle.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a SignedBundle message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.SignedBundle & glacis.v1.SignedBundle.$Shape} SignedBundle
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.SignedBundle & glacis.v1.SignedBundle.$Shape;

            /**
             * Creates a SignedBundle message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns SignedBundle
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.SignedBundle;

            /**
             * Creates a plain object from a SignedBundle message. Also converts values to other types if specified.
             * @param message SignedBundle
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.SignedBundle, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this SignedBundle to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace SignedBundle {

            /** Properties of a SignedBundle. */
            interface $Properties {

                /** SignedBundle payload */
                payload?: (Uint8Array|null);

                /** SignedBundle signature */
                signature?: (Uint8Array|null);

                /** SignedBundle keyId */
                keyId?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a SignedBundle. */
            type $Shape = glacis.v1.SignedBundle.$Properties;
        }

        /**
         * Properties of a Bundle.
         * @deprecated Use glacis.v1.Bundle.$Properties instead.
         */
        interface IBundle extends glacis.v1.Bundle.$Properties {
        }

        /** Represents a Bundle. */
        class Bundle {

            /**
             * Constructs a new Bundle.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Bundle.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Bundle formatVersion. */
            formatVersion: number;

            /** Bundle firewall. */
            firewall: string;

            /** Bundle serial. */
            serial: (number|Long);

            /** Bundle revision. */
            revision: (number|Long);

            /** Bundle artifact. */
            artifact?: (glacis.v1.Artifact.$Properties|null);

            /**
             * Encodes the specified Bundle message. Does not implicitly {@link glacis.v1.Bundle.verify|verify} messages.
             * @param message Bundle message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Bundle.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Bundle message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Bundle & glacis.v1.Bundle.$Shape} Bundle
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Bundle & glacis.v1.Bundle.$Shape;

            /**
             * Creates a Bundle message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Bundle
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Bundle;

            /**
             * Creates a plain object from a Bundle message. Also converts values to other types if specified.
             * @param message Bundle
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Bundle, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Bundle to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Bundle {

            /** Properties of a Bundle. */
            interface $Properties {

                /** Bundle formatVersion */
                formatVersion?: (number|null);

                /** Bundle firewall */
                firewall?: (string|null);

                /** Bundle serial */
                serial?: (number|Long|null);

                /** Bundle revision */
                revision?: (number|Long|null);

                /** Bundle artifact */
                artifact?: (glacis.v1.Artifact.$Properties|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Bundle. */
            type $Shape = glacis.v1.Bundle.$Properties;
        }

        /**
         * Properties of an Artifact.
         * @deprecated Use glacis.v1.Artifact.$Properties instead.
         */
        interface IArtifact extends glacis.v1.Artifact.$Properties {
        }

        /** Represents an Artifact. */
        class Artifact {

            /**
             * Constructs a new Artifact.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Artifact.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Artifact target. */
            target: string;

            /** Artifact files. */
            files: glacis.v1.ArtifactFile.$Properties[];

            /** Artifact slots. */
            slots: glacis.v1.Slot.$Properties[];

            /** Artifact counters. */
            counters: glacis.v1.Counter.$Properties[];

            /** Artifact host. */
            host?: (glacis.v1.HostSettings.$Properties|null);

            /**
             * Encodes the specified Artifact message. Does not implicitly {@link glacis.v1.Artifact.verify|verify} messages.
             * @param message Artifact message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Artifact.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an Artifact message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Artifact & glacis.v1.Artifact.$Shape} Artifact
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Artifact & glacis.v1.Artifact.$Shape;

            /**
             * Creates an Artifact message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Artifact
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Artifact;

            /**
             * Creates a plain object from an Artifact message. Also converts values to other types if specified.
             * @param message Artifact
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Artifact, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Artifact to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Artifact {

            /** Properties of an Artifact. */
            interface $Properties {

                /** Artifact target */
                target?: (string|null);

                /** Artifact files */
                files?: (glacis.v1.ArtifactFile.$Properties[]|null);

                /** Artifact slots */
                slots?: (glacis.v1.Slot.$Properties[]|null);

                /** Artifact counters */
                counters?: (glacis.v1.Counter.$Properties[]|null);

                /** Artifact host */
                host?: (glacis.v1.HostSettings.$Properties|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an Artifact. */
            type $Shape = glacis.v1.Artifact.$Properties;
        }

        /**
         * Properties of an ArtifactFile.
         * @deprecated Use glacis.v1.ArtifactFile.$Properties instead.
         */
        interface IArtifactFile extends glacis.v1.ArtifactFile.$Properties {
        }

        /** Represents an ArtifactFile. */
        class ArtifactFile {

            /**
             * Constructs a new ArtifactFile.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.ArtifactFile.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** ArtifactFile name. */
            name: string;

            /** ArtifactFile preamble. */
            preamble: string;

            /** ArtifactFile content. */
            content: string;

            /**
             * Encodes the specified ArtifactFile message. Does not implicitly {@link glacis.v1.ArtifactFile.verify|verify} messages.
             * @param message ArtifactFile message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.ArtifactFile.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an ArtifactFile message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.ArtifactFile & glacis.v1.ArtifactFile.$Shape} ArtifactFile
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.ArtifactFile & glacis.v1.ArtifactFile.$Shape;

            /**
             * Creates an ArtifactFile message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns ArtifactFile
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.ArtifactFile;

            /**
             * Creates a plain object from an ArtifactFile message. Also converts values to other types if specified.
             * @param message ArtifactFile
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.ArtifactFile, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this ArtifactFile to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace ArtifactFile {

            /** Properties of an ArtifactFile. */
            interface $Properties {

                /** ArtifactFile name */
                name?: (string|null);

                /** ArtifactFile preamble */
                preamble?: (string|null);

                /** ArtifactFile content */
                content?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an ArtifactFile. */
            type $Shape = glacis.v1.ArtifactFile.$Properties;
        }

        /**
         * Properties of a Slot.
         * @deprecated Use glacis.v1.Slot.$Properties instead.
         */
        interface ISlot extends glacis.v1.Slot.$Properties {
        }

        /** Represents a Slot. */
        class Slot {

            /**
             * Constructs a new Slot.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Slot.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Slot name. */
            name: string;

            /** Slot label. */
            label: string;

            /** Slot kind. */
            kind: string;

            /** Slot source. */
            source: string;

            /** Slot families. */
            families: number[];

            /** Slot blocks. */
            blocks: boolean;

            /** Slot permits. */
            permits: boolean;

            /** Slot table. */
            table?: (glacis.v1.TableOptions.$Properties|null);

            /** Slot lookups. */
            lookups: glacis.v1.Lookup.$Properties[];

            /**
             * Encodes the specified Slot message. Does not implicitly {@link glacis.v1.Slot.verify|verify} messages.
             * @param message Slot message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Slot.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Slot message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Slot & glacis.v1.Slot.$Shape} Slot
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Slot & glacis.v1.Slot.$Shape;

            /**
             * Creates a Slot message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Slot
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Slot;

            /**
             * Creates a plain object from a Slot message. Also converts values to other types if specified.
             * @param message Slot
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Slot, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Slot to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Slot {

            /** Properties of a Slot. */
            interface $Properties {

                /** Slot name */
                name?: (string|null);

                /** Slot label */
                label?: (string|null);

                /** Slot kind */
                kind?: (string|null);

                /** Slot source */
                source?: (string|null);

                /** Slot families */
                families?: (number[]|null);

                /** Slot blocks */
                blocks?: (boolean|null);

                /** Slot permits */
                permits?: (boolean|null);

                /** Slot table */
                table?: (glacis.v1.TableOptions.$Properties|null);

                /** Slot lookups */
                lookups?: (glacis.v1.Lookup.$Properties[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Slot. */
            type $Shape = glacis.v1.Slot.$Properties;
        }

        /**
         * Properties of a TableOptions.
         * @deprecated Use glacis.v1.TableOptions.$Properties instead.
         */
        interface ITableOptions extends glacis.v1.TableOptions.$Properties {
        }

        /** Represents a TableOptions. */
        class TableOptions {

            /**
             * Constructs a new TableOptions.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.TableOptions.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** TableOptions refreshSeconds. */
            refreshSeconds: number;

            /** TableOptions select. */
            select: string;

            /** TableOptions filter. */
            filter: string;

            /** TableOptions dropConnections. */
            dropConnections: boolean;

            /**
             * Encodes the specified TableOptions message. Does not implicitly {@link glacis.v1.TableOptions.verify|verify} messages.
             * @param message TableOptions message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.TableOptions.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a TableOptions message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.TableOptions & glacis.v1.TableOptions.$Shape} TableOptions
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.TableOptions & glacis.v1.TableOptions.$Shape;

            /**
             * Creates a TableOptions message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns TableOptions
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.TableOptions;

            /**
             * Creates a plain object from a TableOptions message. Also converts values to other types if specified.
             * @param message TableOptions
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.TableOptions, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this TableOptions to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace TableOptions {

            /** Properties of a TableOptions. */
            interface $Properties {

                /** TableOptions refreshSeconds */
                refreshSeconds?: (number|null);

                /** TableOptions select */
                select?: (string|null);

                /** TableOptions filter */
                filter?: (string|null);

                /** TableOptions dropConnections */
                dropConnections?: (boolean|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a TableOptions. */
            type $Shape = glacis.v1.TableOptions.$Properties;
        }

        /**
         * Properties of a Lookup.
         * @deprecated Use glacis.v1.Lookup.$Properties instead.
         */
        interface ILookup extends glacis.v1.Lookup.$Properties {
        }

        /** Represents a Lookup. */
        class Lookup {

            /**
             * Constructs a new Lookup.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Lookup.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Lookup chain. */
            chain: string;

            /** Lookup family. */
            family: number;

            /** Lookup field. */
            field: string;

            /** Lookup onHit. */
            onHit: string;

            /** Lookup onMiss. */
            onMiss: string;

            /**
             * Encodes the specified Lookup message. Does not implicitly {@link glacis.v1.Lookup.verify|verify} messages.
             * @param message Lookup message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Lookup.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Lookup message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Lookup & glacis.v1.Lookup.$Shape} Lookup
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Lookup & glacis.v1.Lookup.$Shape;

            /**
             * Creates a Lookup message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Lookup
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Lookup;

            /**
             * Creates a plain object from a Lookup message. Also converts values to other types if specified.
             * @param message Lookup
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Lookup, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Lookup to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Lookup {

            /** Properties of a Lookup. */
            interface $Properties {

                /** Lookup chain */
                chain?: (string|null);

                /** Lookup family */
                family?: (number|null);

                /** Lookup field */
                field?: (string|null);

                /** Lookup onHit */
                onHit?: (string|null);

                /** Lookup onMiss */
                onMiss?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Lookup. */
            type $Shape = glacis.v1.Lookup.$Properties;
        }

        /**
         * Properties of a Counter.
         * @deprecated Use glacis.v1.Counter.$Properties instead.
         */
        interface ICounter extends glacis.v1.Counter.$Properties {
        }

        /** Represents a Counter. */
        class Counter {

            /**
             * Constructs a new Counter.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Counter.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Counter name. */
            name: string;

            /** Counter ruleId. */
            ruleId: string;

            /** Counter ruleSet. */
            ruleSet: string;

            /** Counter position. */
            position: number;

            /** Counter action. */
            action: string;

            /** Counter label. */
            label: string;

            /** Counter accountingName. */
            accountingName: string;

            /**
             * Encodes the specified Counter message. Does not implicitly {@link glacis.v1.Counter.verify|verify} messages.
             * @param message Counter message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Counter.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Counter message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Counter & glacis.v1.Counter.$Shape} Counter
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Counter & glacis.v1.Counter.$Shape;

            /**
             * Creates a Counter message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Counter
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Counter;

            /**
             * Creates a plain object from a Counter message. Also converts values to other types if specified.
             * @param message Counter
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Counter, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Counter to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Counter {

            /** Properties of a Counter. */
            interface $Properties {

                /** Counter name */
                name?: (string|null);

                /** Counter ruleId */
                ruleId?: (string|null);

                /** Counter ruleSet */
                ruleSet?: (string|null);

                /** Counter position */
                position?: (number|null);

                /** Counter action */
                action?: (string|null);

                /** Counter label */
                label?: (string|null);

                /** Counter accountingName */
                accountingName?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Counter. */
            type $Shape = glacis.v1.Counter.$Properties;
        }

        /**
         * Properties of a HostSettings.
         * @deprecated Use glacis.v1.HostSettings.$Properties instead.
         */
        interface IHostSettings extends glacis.v1.HostSettings.$Properties {
        }

        /** Represents a HostSettings. */
        class HostSettings {

            /**
             * Constructs a new HostSettings.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.HostSettings.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** HostSettings kernel. */
            kernel: glacis.v1.KernelSetting.$Properties[];

            /** HostSettings addresses. */
            addresses: glacis.v1.ExtraAddress.$Properties[];

            /** HostSettings routes. */
            routes: glacis.v1.Route.$Properties[];

            /** HostSettings markRoutes. */
            markRoutes: glacis.v1.MarkRoute.$Properties[];

            /** HostSettings scripts. */
            scripts: glacis.v1.Script.$Properties[];

            /**
             * Encodes the specified HostSettings message. Does not implicitly {@link glacis.v1.HostSettings.verify|verify} messages.
             * @param message HostSettings message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.HostSettings.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a HostSettings message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.HostSettings & glacis.v1.HostSettings.$Shape} HostSettings
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.HostSettings & glacis.v1.HostSettings.$Shape;

            /**
             * Creates a HostSettings message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns HostSettings
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.HostSettings;

            /**
             * Creates a plain object from a HostSettings message. Also converts values to other types if specified.
             * @param message HostSettings
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.HostSettings, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this HostSettings to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace HostSettings {

            /** Properties of a HostSettings. */
            interface $Properties {

                /** HostSettings kernel */
                kernel?: (glacis.v1.KernelSetting.$Properties[]|null);

                /** HostSettings addresses */
                addresses?: (glacis.v1.ExtraAddress.$Properties[]|null);

                /** HostSettings routes */
                routes?: (glacis.v1.Route.$Properties[]|null);

                /** HostSettings markRoutes */
                markRoutes?: (glacis.v1.MarkRoute.$Properties[]|null);

                /** HostSettings scripts */
                scripts?: (glacis.v1.Script.$Properties[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a HostSettings. */
            type $Shape = glacis.v1.HostSettings.$Properties;
        }

        /**
         * Properties of a KernelSetting.
         * @deprecated Use glacis.v1.KernelSetting.$Properties instead.
         */
        interface IKernelSetting extends glacis.v1.KernelSetting.$Properties {
        }

        /** Represents a KernelSetting. */
        class KernelSetting {

            /**
             * Constructs a new KernelSetting.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.KernelSetting.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** KernelSetting key. */
            key: string;

            /** KernelSetting value. */
            value: string;

            /**
             * Encodes the specified KernelSetting message. Does not implicitly {@link glacis.v1.KernelSetting.verify|verify} messages.
             * @param message KernelSetting message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.KernelSetting.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a KernelSetting message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.KernelSetting & glacis.v1.KernelSetting.$Shape} KernelSetting
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.KernelSetting & glacis.v1.KernelSetting.$Shape;

            /**
             * Creates a KernelSetting message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns KernelSetting
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.KernelSetting;

            /**
             * Creates a plain object from a KernelSetting message. Also converts values to other types if specified.
             * @param message KernelSetting
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.KernelSetting, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this KernelSetting to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace KernelSetting {

            /** Properties of a KernelSetting. */
            interface $Properties {

                /** KernelSetting key */
                key?: (string|null);

                /** KernelSetting value */
                value?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a KernelSetting. */
            type $Shape = glacis.v1.KernelSetting.$Properties;
        }

        /**
         * Properties of an ExtraAddress.
         * @deprecated Use glacis.v1.ExtraAddress.$Properties instead.
         */
        interface IExtraAddress extends glacis.v1.ExtraAddress.$Properties {
        }

        /** Represents an ExtraAddress. */
        class ExtraAddress {

            /**
             * Constructs a new ExtraAddress.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.ExtraAddress.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** ExtraAddress address. */
            address: string;

            /** ExtraAddress device. */
            device: string;

            /**
             * Encodes the specified ExtraAddress message. Does not implicitly {@link glacis.v1.ExtraAddress.verify|verify} messages.
             * @param message ExtraAddress message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.ExtraAddress.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an ExtraAddress message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.ExtraAddress & glacis.v1.ExtraAddress.$Shape} ExtraAddress
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.ExtraAddress & glacis.v1.ExtraAddress.$Shape;

            /**
             * Creates an ExtraAddress message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns ExtraAddress
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.ExtraAddress;

            /**
             * Creates a plain object from an ExtraAddress message. Also converts values to other types if specified.
             * @param message ExtraAddress
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.ExtraAddress, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this ExtraAddress to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace ExtraAddress {

            /** Properties of an ExtraAddress. */
            interface $Properties {

                /** ExtraAddress address */
                address?: (string|null);

                /** ExtraAddress device */
                device?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an ExtraAddress. */
            type $Shape = glacis.v1.ExtraAddress.$Properties;
        }

        /**
         * Properties of a NextHop.
         * @deprecated Use glacis.v1.NextHop.$Properties instead.
         */
        interface INextHop extends glacis.v1.NextHop.$Properties {
        }

        /** Represents a NextHop. */
        class NextHop {

            /**
             * Constructs a new NextHop.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.NextHop.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** NextHop gateway. */
            gateway: string;

            /** NextHop device. */
            device: string;

            /**
             * Encodes the specified NextHop message. Does not implicitly {@link glacis.v1.NextHop.verify|verify} messages.
             * @param message NextHop message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.NextHop.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a NextHop message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.NextHop & glacis.v1.NextHop.$Shape} NextHop
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.NextHop & glacis.v1.NextHop.$Shape;

            /**
             * Creates a NextHop message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns NextHop
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.NextHop;

            /**
             * Creates a plain object from a NextHop message. Also converts values to other types if specified.
             * @param message NextHop
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.NextHop, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this NextHop to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace NextHop {

            /** Properties of a NextHop. */
            interface $Properties {

                /** NextHop gateway */
                gateway?: (string|null);

                /** NextHop device */
                device?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a NextHop. */
            type $Shape = glacis.v1.NextHop.$Properties;
        }

        /**
         * Properties of a Route.
         * @deprecated Use glacis.v1.Route.$Properties instead.
         */
        interface IRoute extends glacis.v1.Route.$Properties {
        }

        /** Represents a Route. */
        class Route {

            /**
             * Constructs a new Route.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Route.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Route destination. */
            destination: string;

            /** Route hops. */
            hops: glacis.v1.NextHop.$Properties[];

            /** Route metric. */
            metric: number;

            /** Route mayFail. */
            mayFail: boolean;

            /** Route ruleId. */
            ruleId: string;

            /**
             * Encodes the specified Route message. Does not implicitly {@link glacis.v1.Route.verify|verify} messages.
             * @param message Route message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Route.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Route message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Route & glacis.v1.Route.$Shape} Route
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Route & glacis.v1.Route.$Shape;

            /**
             * Creates a Route message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Route
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Route;

            /**
             * Creates a plain object from a Route message. Also converts values to other types if specified.
             * @param message Route
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Route, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Route to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Route {

            /** Properties of a Route. */
            interface $Properties {

                /** Route destination */
                destination?: (string|null);

                /** Route hops */
                hops?: (glacis.v1.NextHop.$Properties[]|null);

                /** Route metric */
                metric?: (number|null);

                /** Route mayFail */
                mayFail?: (boolean|null);

                /** Route ruleId */
                ruleId?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Route. */
            type $Shape = glacis.v1.Route.$Properties;
        }

        /**
         * Properties of a MarkRoute.
         * @deprecated Use glacis.v1.MarkRoute.$Properties instead.
         */
        interface IMarkRoute extends glacis.v1.MarkRoute.$Properties {
        }

        /** Represents a MarkRoute. */
        class MarkRoute {

            /**
             * Constructs a new MarkRoute.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.MarkRoute.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** MarkRoute family. */
            family: number;

            /** MarkRoute mark. */
            mark: number;

            /** MarkRoute mask. */
            mask: number;

            /** MarkRoute hop. */
            hop?: (glacis.v1.NextHop.$Properties|null);

            /**
             * Encodes the specified MarkRoute message. Does not implicitly {@link glacis.v1.MarkRoute.verify|verify} messages.
             * @param message MarkRoute message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.MarkRoute.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a MarkRoute message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.MarkRoute & glacis.v1.MarkRoute.$Shape} MarkRoute
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.MarkRoute & glacis.v1.MarkRoute.$Shape;

            /**
             * Creates a MarkRoute message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns MarkRoute
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.MarkRoute;

            /**
             * Creates a plain object from a MarkRoute message. Also converts values to other types if specified.
             * @param message MarkRoute
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.MarkRoute, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this MarkRoute to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace MarkRoute {

            /** Properties of a MarkRoute. */
            interface $Properties {

                /** MarkRoute family */
                family?: (number|null);

                /** MarkRoute mark */
                mark?: (number|null);

                /** MarkRoute mask */
                mask?: (number|null);

                /** MarkRoute hop */
                hop?: (glacis.v1.NextHop.$Properties|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a MarkRoute. */
            type $Shape = glacis.v1.MarkRoute.$Properties;
        }

        /**
         * Properties of a Script.
         * @deprecated Use glacis.v1.Script.$Properties instead.
         */
        interface IScript extends glacis.v1.Script.$Properties {
        }

        /** Represents a Script. */
        class Script {

            /**
             * Constructs a new Script.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Script.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Script when. */
            when: string;

            /** Script text. */
            text: string;

            /**
             * Encodes the specified Script message. Does not implicitly {@link glacis.v1.Script.verify|verify} messages.
             * @param message Script message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Script.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Script message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Script & glacis.v1.Script.$Shape} Script
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Script & glacis.v1.Script.$Shape;

            /**
             * Creates a Script message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Script
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Script;

            /**
             * Creates a plain object from a Script message. Also converts values to other types if specified.
             * @param message Script
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Script, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Script to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Script {

            /** Properties of a Script. */
            interface $Properties {

                /** Script when */
                when?: (string|null);

                /** Script text */
                text?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Script. */
            type $Shape = glacis.v1.Script.$Properties;
        }

        /**
         * Properties of an EnrolRequest.
         * @deprecated Use glacis.v1.EnrolRequest.$Properties instead.
         */
        interface IEnrolRequest extends glacis.v1.EnrolRequest.$Properties {
        }

        /** Represents an EnrolRequest. */
        class EnrolRequest {

            /**
             * Constructs a new EnrolRequest.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.EnrolRequest.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** EnrolRequest secret. */
            secret: string;

            /** EnrolRequest publicKey. */
            publicKey: Uint8Array;

            /**
             * Encodes the specified EnrolRequest message. Does not implicitly {@link glacis.v1.EnrolRequest.verify|verify} messages.
             * @param message EnrolRequest message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.EnrolRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an EnrolRequest message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.EnrolRequest & glacis.v1.EnrolRequest.$Shape} EnrolRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.EnrolRequest & glacis.v1.EnrolRequest.$Shape;

            /**
             * Creates an EnrolRequest message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns EnrolRequest
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.EnrolRequest;

            /**
             * Creates a plain object from an EnrolRequest message. Also converts values to other types if specified.
             * @param message EnrolRequest
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.EnrolRequest, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this EnrolRequest to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace EnrolRequest {

            /** Properties of an EnrolRequest. */
            interface $Properties {

                /** EnrolRequest secret */
                secret?: (string|null);

                /** EnrolRequest publicKey */
                publicKey?: (Uint8Array|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an EnrolRequest. */
            type $Shape = glacis.v1.EnrolRequest.$Properties;
        }

        /**
         * Properties of an EnrolResponse.
         * @deprecated Use glacis.v1.EnrolResponse.$Properties instead.
         */
        interface IEnrolResponse extends glacis.v1.EnrolResponse.$Properties {
        }

        /** Represents an EnrolResponse. */
        class EnrolResponse {

            /**
             * Constructs a new EnrolResponse.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.EnrolResponse.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** EnrolResponse firewall. */
            firewall: string;

            /** EnrolResponse certificatePem. */
            certificatePem: string;

            /** EnrolResponse signingKeys. */
            signingKeys: glacis.v1.SigningKey.$Properties[];

            /**
             * Encodes the specified EnrolResponse message. Does not implicitly {@link glacis.v1.EnrolResponse.verify|verify} messages.
             * @param message EnrolResponse message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.EnrolResponse.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an EnrolResponse message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.EnrolResponse & glacis.v1.EnrolResponse.$Shape} EnrolResponse
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.EnrolResponse & glacis.v1.EnrolResponse.$Shape;

            /**
             * Creates an EnrolResponse message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns EnrolResponse
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.EnrolResponse;

            /**
             * Creates a plain object from an EnrolResponse message. Also converts values to other types if specified.
             * @param message EnrolResponse
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.EnrolResponse, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this EnrolResponse to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace EnrolResponse {

            /** Properties of an EnrolResponse. */
            interface $Properties {

                /** EnrolResponse firewall */
                firewall?: (string|null);

                /** EnrolResponse certificatePem */
                certificatePem?: (string|null);

                /** EnrolResponse signingKeys */
                signingKeys?: (glacis.v1.SigningKey.$Properties[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an EnrolResponse. */
            type $Shape = glacis.v1.EnrolResponse.$Properties;
        }

        /**
         * Properties of a SigningKey.
         * @deprecated Use glacis.v1.SigningKey.$Properties instead.
         */
        interface ISigningKey extends glacis.v1.SigningKey.$Properties {
        }

        /** Represents a SigningKey. */
        class SigningKey {

            /**
             * Constructs a new SigningKey.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.SigningKey.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** SigningKey keyId. */
            keyId: string;

            /** SigningKey publicKeyPem. */
            publicKeyPem: string;

            /**
             * Encodes the specified SigningKey message. Does not implicitly {@link glacis.v1.SigningKey.verify|verify} messages.
             * @param message SigningKey message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.SigningKey.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a SigningKey message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.SigningKey & glacis.v1.SigningKey.$Shape} SigningKey
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.SigningKey & glacis.v1.SigningKey.$Shape;

            /**
             * Creates a SigningKey message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns SigningKey
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.SigningKey;

            /**
             * Creates a plain object from a SigningKey message. Also converts values to other types if specified.
             * @param message SigningKey
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.SigningKey, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this SigningKey to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace SigningKey {

            /** Properties of a SigningKey. */
            interface $Properties {

                /** SigningKey keyId */
                keyId?: (string|null);

                /** SigningKey publicKeyPem */
                publicKeyPem?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a SigningKey. */
            type $Shape = glacis.v1.SigningKey.$Properties;
        }

        /**
         * Properties of a ConfirmRequest.
         * @deprecated Use glacis.v1.ConfirmRequest.$Properties instead.
         */
        interface IConfirmRequest extends glacis.v1.ConfirmRequest.$Properties {
        }

        /** Represents a ConfirmRequest. */
        class ConfirmRequest {

            /**
             * Constructs a new ConfirmRequest.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.ConfirmRequest.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** ConfirmRequest serial. */
            serial: (number|Long);

            /**
             * Encodes the specified ConfirmRequest message. Does not implicitly {@link glacis.v1.ConfirmRequest.verify|verify} messages.
             * @param message ConfirmRequest message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.ConfirmRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a ConfirmRequest message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.ConfirmRequest & glacis.v1.ConfirmRequest.$Shape} ConfirmRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.ConfirmRequest & glacis.v1.ConfirmRequest.$Shape;

            /**
             * Creates a ConfirmRequest message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns ConfirmRequest
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.ConfirmRequest;

            /**
             * Creates a plain object from a ConfirmRequest message. Also converts values to other types if specified.
             * @param message ConfirmRequest
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.ConfirmRequest, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this ConfirmRequest to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace ConfirmRequest {

            /** Properties of a ConfirmRequest. */
            interface $Properties {

                /** ConfirmRequest serial */
                serial?: (number|Long|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a ConfirmRequest. */
            type $Shape = glacis.v1.ConfirmRequest.$Properties;
        }

        /**
         * Properties of a ConfirmResponse.
         * @deprecated Use glacis.v1.ConfirmResponse.$Properties instead.
         */
        interface IConfirmResponse extends glacis.v1.ConfirmResponse.$Properties {
        }

        /** Represents a ConfirmResponse. */
        class ConfirmResponse {

            /**
             * Constructs a new ConfirmResponse.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.ConfirmResponse.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /**
             * Encodes the specified ConfirmResponse message. Does not implicitly {@link glacis.v1.ConfirmResponse.verify|verify} messages.
             * @param message ConfirmResponse message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.ConfirmResponse.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a ConfirmResponse message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.ConfirmResponse & glacis.v1.ConfirmResponse.$Shape} ConfirmResponse
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.ConfirmResponse & glacis.v1.ConfirmResponse.$Shape;

            /**
             * Creates a ConfirmResponse message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns ConfirmResponse
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.ConfirmResponse;

            /**
             * Creates a plain object from a ConfirmResponse message. Also converts values to other types if specified.
             * @param message ConfirmResponse
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.ConfirmResponse, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this ConfirmResponse to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace ConfirmResponse {

            /** Properties of a ConfirmResponse. */
            interface $Properties {

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a ConfirmResponse. */
            type $Shape = glacis.v1.ConfirmResponse.$Properties;
        }

        /**
         * Properties of a RenewRequest.
         * @deprecated Use glacis.v1.RenewRequest.$Properties instead.
         */
        interface IRenewRequest extends glacis.v1.RenewRequest.$Properties {
        }

        /** Represents a RenewRequest. */
        class RenewRequest {

            /**
             * Constructs a new RenewRequest.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.RenewRequest.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** RenewRequest publicKey. */
            publicKey: Uint8Array;

            /**
             * Encodes the specified RenewRequest message. Does not implicitly {@link glacis.v1.RenewRequest.verify|verify} messages.
             * @param message RenewRequest message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.RenewRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a RenewRequest message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.RenewRequest & glacis.v1.RenewRequest.$Shape} RenewRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.RenewRequest & glacis.v1.RenewRequest.$Shape;

            /**
             * Creates a RenewRequest message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns RenewRequest
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.RenewRequest;

            /**
             * Creates a plain object from a RenewRequest message. Also converts values to other types if specified.
             * @param message RenewRequest
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.RenewRequest, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this RenewRequest to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace RenewRequest {

            /** Properties of a RenewRequest. */
            interface $Properties {

                /** RenewRequest publicKey */
                publicKey?: (Uint8Array|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a RenewRequest. */
            type $Shape = glacis.v1.RenewRequest.$Properties;
        }

        /**
         * Properties of a RenewResponse.
         * @deprecated Use glacis.v1.RenewResponse.$Properties instead.
         */
        interface IRenewResponse extends glacis.v1.RenewResponse.$Properties {
        }

        /** Represents a RenewResponse. */
        class RenewResponse {

            /**
             * Constructs a new RenewResponse.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.RenewResponse.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** RenewResponse certificatePem. */
            certificatePem: string;

            /**
             * Encodes the specified RenewResponse message. Does not implicitly {@link glacis.v1.RenewResponse.verify|verify} messages.
             * @param message RenewResponse message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.RenewResponse.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a RenewResponse message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.RenewResponse & glacis.v1.RenewResponse.$Shape} RenewResponse
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.RenewResponse & glacis.v1.RenewResponse.$Shape;

            /**
             * Creates a RenewResponse message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns RenewResponse
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.RenewResponse;

            /**
             * Creates a plain object from a RenewResponse message. Also converts values to other types if specified.
             * @param message RenewResponse
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.RenewResponse, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this RenewResponse to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace RenewResponse {

            /** Properties of a RenewResponse. */
            interface $Properties {

                /** RenewResponse certificatePem */
                certificatePem?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a RenewResponse. */
            type $Shape = glacis.v1.RenewResponse.$Properties;
        }

        /**
         * Properties of an AgentMessage.
         * @deprecated Use glacis.v1.AgentMessage.$Properties instead.
         */
        interface IAgentMessage extends glacis.v1.AgentMessage.$Properties {
        }

        /** Represents an AgentMessage. */
        class AgentMessage {

            /**
             * Constructs a new AgentMessage.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.AgentMessage.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** AgentMessage status. */
            status?: (glacis.v1.Status.$Properties|null);

            /** AgentMessage counters. */
            counters?: (glacis.v1.CounterReport.$Properties|null);

            /** AgentMessage addressAnswer. */
            addressAnswer?: (glacis.v1.AddressAnswer.$Properties|null);

            /** AgentMessage message. */
            message?: ("status"|"counters"|"addressAnswer");

            /**
             * Encodes the specified AgentMessage message. Does not implicitly {@link glacis.v1.AgentMessage.verify|verify} messages.
             * @param message AgentMessage message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.AgentMessage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an AgentMessage message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.AgentMessage & glacis.v1.AgentMessage.$Shape} AgentMessage
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.AgentMessage & glacis.v1.AgentMessage.$Shape;

            /**
             * Creates an AgentMessage message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns AgentMessage
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.AgentMessage;

            /**
             * Creates a plain object from an AgentMessage message. Also converts values to other types if specified.
             * @param message AgentMessage
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.AgentMessage, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this AgentMessage to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace AgentMessage {

            /** Properties of an AgentMessage. */
            interface $Properties {

                /** AgentMessage status */
                status?: (glacis.v1.Status.$Properties|null);

                /** AgentMessage counters */
                counters?: (glacis.v1.CounterReport.$Properties|null);

                /** AgentMessage addressAnswer */
                addressAnswer?: (glacis.v1.AddressAnswer.$Properties|null);

                /** AgentMessage message */
                message?: ("status"|"counters"|"addressAnswer");

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Narrowed shape of an AgentMessage. */
            type $Shape = {
              status?: glacis.v1.Status.$Shape|null;
              counters?: glacis.v1.CounterReport.$Shape|null;
              addressAnswer?: glacis.v1.AddressAnswer.$Shape|null;
              $unknowns?: Uint8Array[];
            } & (
              ({ message?: undefined; status?: null; counters?: null; addressAnswer?: null }|{ message?: "status"; status: glacis.v1.Status.$Shape; counters?: null; addressAnswer?: null }|{ message?: "counters"; status?: null; counters: glacis.v1.CounterReport.$Shape; addressAnswer?: null }|{ message?: "addressAnswer"; status?: null; counters?: null; addressAnswer: glacis.v1.AddressAnswer.$Shape })
            );
        }

        /**
         * Properties of a ControllerMessage.
         * @deprecated Use glacis.v1.ControllerMessage.$Properties instead.
         */
        interface IControllerMessage extends glacis.v1.ControllerMessage.$Properties {
        }

        /** Represents a ControllerMessage. */
        class ControllerMessage {

            /**
             * Constructs a new ControllerMessage.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.ControllerMessage.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** ControllerMessage bundle. */
            bundle?: (glacis.v1.SignedBundle.$Properties|null);

            /** ControllerMessage reload. */
            reload?: (glacis.v1.Reload.$Properties|null);

            /** ControllerMessage keyUpdate. */
            keyUpdate?: (glacis.v1.Signed.$Properties|null);

            /** ControllerMessage blocks. */
            blocks?: (glacis.v1.Signed.$Properties|null);

            /** ControllerMessage renewalDue. */
            renewalDue?: (glacis.v1.RenewalDue.$Properties|null);

            /** ControllerMessage replicas. */
            replicas?: (glacis.v1.Replicas.$Properties|null);

            /** ControllerMessage addressQuestion. */
            addressQuestion?: (glacis.v1.AddressQuestion.$Properties|null);

            /** ControllerMessage message. */
            message?: ("bundle"|"reload"|"keyUpdate"|"blocks"|"renewalDue"|"replicas"|"addressQuestion");

            /**
             * Encodes the specified ControllerMessage message. Does not implicitly {@link glacis.v1.ControllerMessage.verify|verify} messages.
             * @param message ControllerMessage message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.ControllerMessage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a ControllerMessage message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.ControllerMessage & glacis.v1.ControllerMessage.$Shape} ControllerMessage
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.ControllerMessage & glacis.v1.ControllerMessage.$Shape;

            /**
             * Creates a ControllerMessage message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns ControllerMessage
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.ControllerMessage;

            /**
             * Creates a plain object from a ControllerMessage message. Also converts values to other types if specified.
             * @param message ControllerMessage
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.ControllerMessage, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this ControllerMessage to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace ControllerMessage {

            /** Properties of a ControllerMessage. */
            interface $Properties {

                /** ControllerMessage bundle */
                bundle?: (glacis.v1.SignedBundle.$Properties|null);

                /** ControllerMessage reload */
                reload?: (glacis.v1.Reload.$Properties|null);

                /** ControllerMessage keyUpdate */
                keyUpdate?: (glacis.v1.Signed.$Properties|null);

                /** ControllerMessage blocks */
                blocks?: (glacis.v1.Signed.$Properties|null);

                /** ControllerMessage renewalDue */
                renewalDue?: (glacis.v1.RenewalDue.$Properties|null);

                /** ControllerMessage replicas */
                replicas?: (glacis.v1.Replicas.$Properties|null);

                /** ControllerMessage addressQuestion */
                addressQuestion?: (glacis.v1.AddressQuestion.$Properties|null);

                /** ControllerMessage message */
                message?: ("bundle"|"reload"|"keyUpdate"|"blocks"|"renewalDue"|"replicas"|"addressQuestion");

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Narrowed shape of a ControllerMessage. */
            type $Shape = {
              bundle?: glacis.v1.SignedBundle.$Shape|null;
              reload?: glacis.v1.Reload.$Shape|null;
              keyUpdate?: glacis.v1.Signed.$Shape|null;
              blocks?: glacis.v1.Signed.$Shape|null;
              renewalDue?: glacis.v1.RenewalDue.$Shape|null;
              replicas?: glacis.v1.Replicas.$Shape|null;
              addressQuestion?: glacis.v1.AddressQuestion.$Shape|null;
              $unknowns?: Uint8Array[];
            } & (
              ({ message?: undefined; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "bundle"; bundle: glacis.v1.SignedBundle.$Shape; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "reload"; bundle?: null; reload: glacis.v1.Reload.$Shape; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "keyUpdate"; bundle?: null; reload?: null; keyUpdate: glacis.v1.Signed.$Shape; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "blocks"; bundle?: null; reload?: null; keyUpdate?: null; blocks: glacis.v1.Signed.$Shape; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "renewalDue"; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue: glacis.v1.RenewalDue.$Shape; replicas?: null; addressQuestion?: null }|{ message?: "replicas"; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas: glacis.v1.Replicas.$Shape; addressQuestion?: null }|{ message?: "addressQuestion"; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion: glacis.v1.AddressQuestion.$Shape })
            );
        }

        /**
         * Properties of a Signed.
         * @deprecated Use glacis.v1.Signed.$Properties instead.
         */
        interface ISigned extends glacis.v1.Signed.$Properties {
        }

        /** Represents a Signed. */
        class Signed {

            /**
             * Constructs a new Signed.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Signed.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Signed payload. */
            payload: Uint8Array;

            /** Signed signature. */
            signature: Uint8Array;

            /** Signed keyId. */
            keyId: string;

            /**
             * Encodes the specified Signed message. Does not implicitly {@link glacis.v1.Signed.verify|verify} messages.
             * @param message Signed message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Signed.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Signed message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Signed & glacis.v1.Signed.$Shape} Signed
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Signed & glacis.v1.Signed.$Shape;

            /**
             * Creates a Signed message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Signed
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Signed;

            /**
             * Creates a plain object from a Signed message. Also converts values to other types if specified.
             * @param message Signed
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Signed, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Signed to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Signed {

            /** Properties of a Signed. */
            interface $Properties {

                /** Signed payload */
                payload?: (Uint8Array|null);

                /** Signed signature */
                signature?: (Uint8Array|null);

                /** Signed keyId */
                keyId?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Signed. */
            type $Shape = glacis.v1.Signed.$Properties;
        }

        /**
         * Properties of a KeyUpdate.
         * @deprecated Use glacis.v1.KeyUpdate.$Properties instead.
         */
        interface IKeyUpdate extends glacis.v1.KeyUpdate.$Properties {
        }

        /** Represents a KeyUpdate. */
        class KeyUpdate {

            /**
             * Constructs a new KeyUpdate.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.KeyUpdate.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** KeyUpdate serial. */
            serial: (number|Long);

            /** KeyUpdate key. */
            key?: (glacis.v1.SigningKey.$Properties|null);

            /**
             * Encodes the specified KeyUpdate message. Does not implicitly {@link glacis.v1.KeyUpdate.verify|verify} messages.
             * @param message KeyUpdate message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.KeyUpdate.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a KeyUpdate message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.KeyUpdate & glacis.v1.KeyUpdate.$Shape} KeyUpdate
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.KeyUpdate & glacis.v1.KeyUpdate.$Shape;

            /**
             * Creates a KeyUpdate message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns KeyUpdate
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.KeyUpdate;

            /**
             * Creates a plain object from a KeyUpdate message. Also converts values to other types if specified.
             * @param message KeyUpdate
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.KeyUpdate, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this KeyUpdate to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace KeyUpdate {

            /** Properties of a KeyUpdate. */
            interface $Properties {

                /** KeyUpdate serial */
                serial?: (number|Long|null);

                /** KeyUpdate key */
                key?: (glacis.v1.SigningKey.$Properties|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a KeyUpdate. */
            type $Shape = glacis.v1.KeyUpdate.$Properties;
        }

        /**
         * Properties of a BlockList.
         * @deprecated Use glacis.v1.BlockList.$Properties instead.
         */
        interface IBlockList extends glacis.v1.BlockList.$Properties {
        }

        /** Represents a BlockList. */
        class BlockList {

            /**
             * Constructs a new BlockList.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.BlockList.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** BlockList serial. */
            serial: (number|Long);

            /** BlockList blocks. */
            blocks: glacis.v1.Block.$Properties[];

            /**
             * Encodes the specified BlockList message. Does not implicitly {@link glacis.v1.BlockList.verify|verify} messages.
             * @param message BlockList message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.BlockList.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a BlockList message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.BlockList & glacis.v1.BlockList.$Shape} BlockList
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.BlockList & glacis.v1.BlockList.$Shape;

            /**
             * Creates a BlockList message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns BlockList
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.BlockList;

            /**
             * Creates a plain object from a BlockList message. Also converts values to other types if specified.
             * @param message BlockList
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.BlockList, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this BlockList to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace BlockList {

            /** Properties of a BlockList. */
            interface $Properties {

                /** BlockList serial */
                serial?: (number|Long|null);

                /** BlockList blocks */
                blocks?: (glacis.v1.Block.$Properties[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a BlockList. */
            type $Shape = glacis.v1.BlockList.$Properties;
        }

        /**
         * Properties of a Block.
         * @deprecated Use glacis.v1.Block.$Properties instead.
         */
        interface IBlock extends glacis.v1.Block.$Properties {
        }

        /** Represents a Block. */
        class Block {

            /**
             * Constructs a new Block.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Block.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Block cidr. */
            cidr: string;

            /** Block table. */
            table: string;

            /** Block expiresAtMs. */
            expiresAtMs: (number|Long);

            /**
             * Encodes the specified Block message. Does not implicitly {@link glacis.v1.Block.verify|verify} messages.
             * @param message Block message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Block.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Block message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Block & glacis.v1.Block.$Shape} Block
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Block & glacis.v1.Block.$Shape;

            /**
             * Creates a Block message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Block
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Block;

            /**
             * Creates a plain object from a Block message. Also converts values to other types if specified.
             * @param message Block
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Block, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Block to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Block {

            /** Properties of a Block. */
            interface $Properties {

                /** Block cidr */
                cidr?: (string|null);

                /** Block table */
                table?: (string|null);

                /** Block expiresAtMs */
                expiresAtMs?: (number|Long|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Block. */
            type $Shape = glacis.v1.Block.$Properties;
        }

        /**
         * Properties of a RenewalDue.
         * @deprecated Use glacis.v1.RenewalDue.$Properties instead.
         */
        interface IRenewalDue extends glacis.v1.RenewalDue.$Properties {
        }

        /** Represents a RenewalDue. */
        class RenewalDue {

            /**
             * Constructs a new RenewalDue.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.RenewalDue.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /**
             * Encodes the specified RenewalDue message. Does not implicitly {@link glacis.v1.RenewalDue.verify|verify} messages.
             * @param message RenewalDue message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.RenewalDue.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a RenewalDue message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.RenewalDue & glacis.v1.RenewalDue.$Shape} RenewalDue
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.RenewalDue & glacis.v1.RenewalDue.$Shape;

            /**
             * Creates a RenewalDue message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns RenewalDue
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.RenewalDue;

            /**
             * Creates a plain object from a RenewalDue message. Also converts values to other types if specified.
             * @param message RenewalDue
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.RenewalDue, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this RenewalDue to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace RenewalDue {

            /** Properties of a RenewalDue. */
            interface $Properties {

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a RenewalDue. */
            type $Shape = glacis.v1.RenewalDue.$Properties;
        }

        /**
         * Properties of a Replicas.
         * @deprecated Use glacis.v1.Replicas.$Properties instead.
         */
        interface IReplicas extends glacis.v1.Replicas.$Properties {
        }

        /** Represents a Replicas. */
        class Replicas {

            /**
             * Constructs a new Replicas.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Replicas.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Replicas addresses. */
            addresses: string[];

            /**
             * Encodes the specified Replicas message. Does not implicitly {@link glacis.v1.Replicas.verify|verify} messages.
             * @param message Replicas message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Replicas.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Replicas message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Replicas & glacis.v1.Replicas.$Shape} Replicas
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Replicas & glacis.v1.Replicas.$Shape;

            /**
             * Creates a Replicas message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Replicas
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Replicas;

            /**
             * Creates a plain object from a Replicas message. Also converts values to other types if specified.
             * @param message Replicas
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Replicas, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Replicas to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Replicas {

            /** Properties of a Replicas. */
            interface $Properties {

                /** Replicas addresses */
                addresses?: (string[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Replicas. */
            type $Shape = glacis.v1.Replicas.$Properties;
        }

        /**
         * Properties of a Reload.
         * @deprecated Use glacis.v1.Reload.$Properties instead.
         */
        interface IReload extends glacis.v1.Reload.$Properties {
        }

        /** Represents a Reload. */
        class Reload {

            /**
             * Constructs a new Reload.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Reload.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /**
             * Encodes the specified Reload message. Does not implicitly {@link glacis.v1.Reload.verify|verify} messages.
             * @param message Reload message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Reload.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Reload message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Reload & glacis.v1.Reload.$Shape} Reload
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Reload & glacis.v1.Reload.$Shape;

            /**
             * Creates a Reload message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Reload
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Reload;

            /**
             * Creates a plain object from a Reload message. Also converts values to other types if specified.
             * @param message Reload
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Reload, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Reload to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Reload {

            /** Properties of a Reload. */
            interface $Properties {

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Reload. */
            type $Shape = glacis.v1.Reload.$Properties;
        }

        /**
         * Properties of an AddressQuestion.
         * @deprecated Use glacis.v1.AddressQuestion.$Properties instead.
         */
        interface IAddressQuestion extends glacis.v1.AddressQuestion.$Properties {
        }

        /** Represents an AddressQuestion. */
        class AddressQuestion {

            /**
             * Constructs a new AddressQuestion.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.AddressQuestion.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** AddressQuestion id. */
            id: string;

            /** AddressQuestion address. */
            address: string;

            /**
             * Encodes the specified AddressQuestion message. Does not implicitly {@link glacis.v1.AddressQuestion.verify|verify} messages.
             * @param message AddressQuestion message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.AddressQuestion.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an AddressQuestion message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.AddressQuestion & glacis.v1.AddressQuestion.$Shape} AddressQuestion
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.AddressQuestion & glacis.v1.AddressQuestion.$Shape;

            /**
             * Creates an AddressQuestion message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns AddressQuestion
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.AddressQuestion;

            /**
             * Creates a plain object from an AddressQuestion message. Also converts values to other types if specified.
             * @param message AddressQuestion
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.AddressQuestion, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this AddressQuestion to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace AddressQuestion {

            /** Properties of an AddressQuestion. */
            interface $Properties {

                /** AddressQuestion id */
                id?: (string|null);

                /** AddressQuestion address */
                address?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an AddressQuestion. */
            type $Shape = glacis.v1.AddressQuestion.$Properties;
        }

        /**
         * Properties of an AddressAnswer.
         * @deprecated Use glacis.v1.AddressAnswer.$Properties instead.
         */
        interface IAddressAnswer extends glacis.v1.AddressAnswer.$Properties {
        }

        /** Represents an AddressAnswer. */
        class AddressAnswer {

            /**
             * Constructs a new AddressAnswer.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.AddressAnswer.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** AddressAnswer id. */
            id: string;

            /** AddressAnswer listings. */
            listings: glacis.v1.Listing.$Properties[];

            /**
             * Encodes the specified AddressAnswer message. Does not implicitly {@link glacis.v1.AddressAnswer.verify|verify} messages.
             * @param message AddressAnswer message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.AddressAnswer.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an AddressAnswer message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.AddressAnswer & glacis.v1.AddressAnswer.$Shape} AddressAnswer
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.AddressAnswer & glacis.v1.AddressAnswer.$Shape;

            /**
             * Creates an AddressAnswer message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns AddressAnswer
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.AddressAnswer;

            /**
             * Creates a plain object from an AddressAnswer message. Also converts values to other types if specified.
             * @param message AddressAnswer
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.AddressAnswer, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this AddressAnswer to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace AddressAnswer {

            /** Properties of an AddressAnswer. */
            interface $Properties {

                /** AddressAnswer id */
                id?: (string|null);

                /** AddressAnswer listings */
                listings?: (glacis.v1.Listing.$Properties[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an AddressAnswer. */
            type $Shape = glacis.v1.AddressAnswer.$Properties;
        }

        /**
         * Properties of a Listing.
         * @deprecated Use glacis.v1.Listing.$Properties instead.
         */
        interface IListing extends glacis.v1.Listing.$Properties {
        }

        /** Represents a Listing. */
        class Listing {

            /**
             * Constructs a new Listing.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Listing.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Listing slot. */
            slot: string;

            /** Listing label. */
            label: string;

            /** Listing kind. */
            kind: string;

            /** Listing source. */
            source: string;

            /** Listing blocks. */
            blocks: boolean;

            /** Listing permits. */
            permits: boolean;

            /** Listing listed. */
            listed: string;

            /** Listing reasons. */
            reasons: string[];

            /**
             * Encodes the specified Listing message. Does not implicitly {@link glacis.v1.Listing.verify|verify} messages.
             * @param message Listing message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Listing.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Listing message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Listing & glacis.v1.Listing.$Shape} Listing
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Listing & glacis.v1.Listing.$Shape;

            /**
             * Creates a Listing message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Listing
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Listing;

            /**
             * Creates a plain object from a Listing message. Also converts values to other types if specified.
             * @param message Listing
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Listing, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Listing to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Listing {

            /** Properties of a Listing. */
            interface $Properties {

                /** Listing slot */
                slot?: (string|null);

                /** Listing label */
                label?: (string|null);

                /** Listing kind */
                kind?: (string|null);

                /** Listing source */
                source?: (string|null);

                /** Listing blocks */
                blocks?: (boolean|null);

                /** Listing permits */
                permits?: (boolean|null);

                /** Listing listed */
                listed?: (string|null);

                /** Listing reasons */
                reasons?: (string[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Listing. */
            type $Shape = glacis.v1.Listing.$Properties;
        }

        /**
         * Properties of a Status.
         * @deprecated Use glacis.v1.Status.$Properties instead.
         */
        interface IStatus extends glacis.v1.Status.$Properties {
        }

        /** Represents a Status. */
        class Status {

            /**
             * Constructs a new Status.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Status.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Status agentVersion. */
            agentVersion: string;

            /** Status hostname. */
            hostname: string;

            /** Status serial. */
            serial: (number|Long);

            /** Status revision. */
            revision: (number|Long);

            /** Status confirmed. */
            confirmed: boolean;

            /** Status refusal. */
            refusal?: (glacis.v1.Refusal.$Properties|null);

            /** Status slots. */
            slots: glacis.v1.SlotStatus.$Properties[];

            /** Status alerts. */
            alerts: glacis.v1.Alert.$Properties[];

            /** Status drift. */
            drift?: (glacis.v1.Drift.$Properties|null);

            /** Status keyId. */
            keyId: string;

            /** Status keySerial. */
            keySerial: (number|Long);

            /** Status blocksSerial. */
            blocksSerial: (number|Long);

            /** Status paths. */
            paths: glacis.v1.ControllerPath.$Properties[];

            /**
             * Encodes the specified Status message. Does not implicitly {@link glacis.v1.Status.verify|verify} messages.
             * @param message Status message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Status.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Status message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Status & glacis.v1.Status.$Shape} Status
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Status & glacis.v1.Status.$Shape;

            /**
             * Creates a Status message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Status
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Status;

            /**
             * Creates a plain object from a Status message. Also converts values to other types if specified.
             * @param message Status
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Status, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Status to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Status {

            /** Properties of a Status. */
            interface $Properties {

                /** Status agentVersion */
                agentVersion?: (string|null);

                /** Status hostname */
                hostname?: (string|null);

                /** Status serial */
                serial?: (number|Long|null);

                /** Status revision */
                revision?: (number|Long|null);

                /** Status confirmed */
                confirmed?: (boolean|null);

                /** Status refusal */
                refusal?: (glacis.v1.Refusal.$Properties|null);

                /** Status slots */
                slots?: (glacis.v1.SlotStatus.$Properties[]|null);

                /** Status alerts */
                alerts?: (glacis.v1.Alert.$Properties[]|null);

                /** Status drift */
                drift?: (glacis.v1.Drift.$Properties|null);

                /** Status keyId */
                keyId?: (string|null);

                /** Status keySerial */
                keySerial?: (number|Long|null);

                /** Status blocksSerial */
                blocksSerial?: (number|Long|null);

                /** Status paths */
                paths?: (glacis.v1.ControllerPath.$Properties[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Status. */
            type $Shape = glacis.v1.Status.$Properties;
        }

        /**
         * Properties of a ControllerPath.
         * @deprecated Use glacis.v1.ControllerPath.$Properties instead.
         */
        interface IControllerPath extends glacis.v1.ControllerPath.$Properties {
        }

        /** Represents a ControllerPath. */
        class ControllerPath {

            /**
             * Constructs a new ControllerPath.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.ControllerPath.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** ControllerPath source. */
            source: string;

            /** ControllerPath destination. */
            destination: string;

            /** ControllerPath port. */
            port: number;

            /** ControllerPath host. */
            host: string;

            /** ControllerPath inUse. */
            inUse: boolean;

            /** ControllerPath device. */
            device: string;

            /** ControllerPath inbound. */
            inbound: boolean;

            /**
             * Encodes the specified ControllerPath message. Does not implicitly {@link glacis.v1.ControllerPath.verify|verify} messages.
             * @param message ControllerPath message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.ControllerPath.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a ControllerPath message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.ControllerPath & glacis.v1.ControllerPath.$Shape} ControllerPath
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.ControllerPath & glacis.v1.ControllerPath.$Shape;

            /**
             * Creates a ControllerPath message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns ControllerPath
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.ControllerPath;

            /**
             * Creates a plain object from a ControllerPath message. Also converts values to other types if specified.
             * @param message ControllerPath
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.ControllerPath, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this ControllerPath to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace ControllerPath {

            /** Properties of a ControllerPath. */
            interface $Properties {

                /** ControllerPath source */
                source?: (string|null);

                /** ControllerPath destination */
                destination?: (string|null);

                /** ControllerPath port */
                port?: (number|null);

                /** ControllerPath host */
                host?: (string|null);

                /** ControllerPath inUse */
                inUse?: (boolean|null);

                /** ControllerPath device */
                device?: (string|null);

                /** ControllerPath inbound */
                inbound?: (boolean|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a ControllerPath. */
            type $Shape = glacis.v1.ControllerPath.$Properties;
        }

        /**
         * Properties of a Refusal.
         * @deprecated Use glacis.v1.Refusal.$Properties instead.
         */
        interface IRefusal extends glacis.v1.Refusal.$Properties {
        }

        /** Represents a Refusal. */
        class Refusal {

            /**
             * Constructs a new Refusal.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Refusal.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Refusal reason. */
            reason: string;

            /** Refusal detail. */
            detail: string;

            /** Refusal serial. */
            serial: (number|Long);

            /** Refusal payloadSha256. */
            payloadSha256: Uint8Array;

            /** Refusal atMs. */
            atMs: (number|Long);

            /**
             * Encodes the specified Refusal message. Does not implicitly {@link glacis.v1.Refusal.verify|verify} messages.
             * @param message Refusal message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Refusal.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Refusal message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Refusal & glacis.v1.Refusal.$Shape} Refusal
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Refusal & glacis.v1.Refusal.$Shape;

            /**
             * Creates a Refusal message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Refusal
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Refusal;

            /**
             * Creates a plain object from a Refusal message. Also converts values to other types if specified.
             * @param message Refusal
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Refusal, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Refusal to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Refusal {

            /** Properties of a Refusal. */
            interface $Properties {

                /** Refusal reason */
                reason?: (string|null);

                /** Refusal detail */
                detail?: (string|null);

                /** Refusal serial */
                serial?: (number|Long|null);

                /** Refusal payloadSha256 */
                payloadSha256?: (Uint8Array|null);

                /** Refusal atMs */
                atMs?: (number|Long|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Refusal. */
            type $Shape = glacis.v1.Refusal.$Properties;
        }

        /**
         * Properties of a SlotStatus.
         * @deprecated Use glacis.v1.SlotStatus.$Properties instead.
         */
        interface ISlotStatus extends glacis.v1.SlotStatus.$Properties {
        }

        /** Represents a SlotStatus. */
        class SlotStatus {

            /**
             * Constructs a new SlotStatus.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.SlotStatus.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** SlotStatus name. */
            name: string;

            /** SlotStatus label. */
            label: string;

            /** SlotStatus kind. */
            kind: string;

            /** SlotStatus entries. */
            entries: (number|Long);

            /** SlotStatus sample. */
            sample: string[];

            /** SlotStatus refreshedAtMs. */
            refreshedAtMs: (number|Long);

            /** SlotStatus badLines. */
            badLines: (number|Long);

            /**
             * Encodes the specified SlotStatus message. Does not implicitly {@link glacis.v1.SlotStatus.verify|verify} messages.
             * @param message SlotStatus message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.SlotStatus.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a SlotStatus message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.SlotStatus & glacis.v1.SlotStatus.$Shape} SlotStatus
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.SlotStatus & glacis.v1.SlotStatus.$Shape;

            /**
             * Creates a SlotStatus message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns SlotStatus
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.SlotStatus;

            /**
             * Creates a plain object from a SlotStatus message. Also converts values to other types if specified.
             * @param message SlotStatus
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.SlotStatus, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this SlotStatus to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace SlotStatus {

            /** Properties of a SlotStatus. */
            interface $Properties {

                /** SlotStatus name */
                name?: (string|null);

                /** SlotStatus label */
                label?: (string|null);

                /** SlotStatus kind */
                kind?: (string|null);

                /** SlotStatus entries */
                entries?: (number|Long|null);

                /** SlotStatus sample */
                sample?: (string[]|null);

                /** SlotStatus refreshedAtMs */
                refreshedAtMs?: (number|Long|null);

                /** SlotStatus badLines */
                badLines?: (number|Long|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a SlotStatus. */
            type $Shape = glacis.v1.SlotStatus.$Properties;
        }

        /**
         * Properties of an Alert.
         * @deprecated Use glacis.v1.Alert.$Properties instead.
         */
        interface IAlert extends glacis.v1.Alert.$Properties {
        }

        /** Represents an Alert. */
        class Alert {

            /**
             * Constructs a new Alert.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Alert.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Alert kind. */
            kind: string;

            /** Alert subject. */
            subject: string;

            /** Alert detail. */
            detail: string;

            /** Alert sinceMs. */
            sinceMs: (number|Long);

            /**
             * Encodes the specified Alert message. Does not implicitly {@link glacis.v1.Alert.verify|verify} messages.
             * @param message Alert message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Alert.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an Alert message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Alert & glacis.v1.Alert.$Shape} Alert
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Alert & glacis.v1.Alert.$Shape;

            /**
             * Creates an Alert message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Alert
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Alert;

            /**
             * Creates a plain object from an Alert message. Also converts values to other types if specified.
             * @param message Alert
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Alert, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Alert to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Alert {

            /** Properties of an Alert. */
            interface $Properties {

                /** Alert kind */
                kind?: (string|null);

                /** Alert subject */
                subject?: (string|null);

                /** Alert detail */
                detail?: (string|null);

                /** Alert sinceMs */
                sinceMs?: (number|Long|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an Alert. */
            type $Shape = glacis.v1.Alert.$Properties;
        }

        /**
         * Properties of a Drift.
         * @deprecated Use glacis.v1.Drift.$Properties instead.
         */
        interface IDrift extends glacis.v1.Drift.$Properties {
        }

        /** Represents a Drift. */
        class Drift {

            /**
             * Constructs a new Drift.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.Drift.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Drift repairs. */
            repairs: (number|Long);

            /** Drift lastAtMs. */
            lastAtMs: (number|Long);

            /** Drift lastDetail. */
            lastDetail: string;

            /**
             * Encodes the specified Drift message. Does not implicitly {@link glacis.v1.Drift.verify|verify} messages.
             * @param message Drift message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.Drift.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Drift message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.Drift & glacis.v1.Drift.$Shape} Drift
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.Drift & glacis.v1.Drift.$Shape;

            /**
             * Creates a Drift message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns Drift
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.Drift;

            /**
             * Creates a plain object from a Drift message. Also converts values to other types if specified.
             * @param message Drift
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.Drift, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this Drift to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace Drift {

            /** Properties of a Drift. */
            interface $Properties {

                /** Drift repairs */
                repairs?: (number|Long|null);

                /** Drift lastAtMs */
                lastAtMs?: (number|Long|null);

                /** Drift lastDetail */
                lastDetail?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Drift. */
            type $Shape = glacis.v1.Drift.$Properties;
        }

        /**
         * Properties of a CounterReport.
         * @deprecated Use glacis.v1.CounterReport.$Properties instead.
         */
        interface ICounterReport extends glacis.v1.CounterReport.$Properties {
        }

        /** Represents a CounterReport. */
        class CounterReport {

            /**
             * Constructs a new CounterReport.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.CounterReport.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** CounterReport epoch. */
            epoch: string;

            /** CounterReport totals. */
            totals: glacis.v1.CounterTotal.$Properties[];

            /**
             * Encodes the specified CounterReport message. Does not implicitly {@link glacis.v1.CounterReport.verify|verify} messages.
             * @param message CounterReport message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.CounterReport.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a CounterReport message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.CounterReport & glacis.v1.CounterReport.$Shape} CounterReport
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.CounterReport & glacis.v1.CounterReport.$Shape;

            /**
             * Creates a CounterReport message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns CounterReport
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.CounterReport;

            /**
             * Creates a plain object from a CounterReport message. Also converts values to other types if specified.
             * @param message CounterReport
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.CounterReport, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this CounterReport to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace CounterReport {

            /** Properties of a CounterReport. */
            interface $Properties {

                /** CounterReport epoch */
                epoch?: (string|null);

                /** CounterReport totals */
                totals?: (glacis.v1.CounterTotal.$Properties[]|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a CounterReport. */
            type $Shape = glacis.v1.CounterReport.$Properties;
        }

        /**
         * Properties of a CounterTotal.
         * @deprecated Use glacis.v1.CounterTotal.$Properties instead.
         */
        interface ICounterTotal extends glacis.v1.CounterTotal.$Properties {
        }

        /** Represents a CounterTotal. */
        class CounterTotal {

            /**
             * Constructs a new CounterTotal.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.CounterTotal.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** CounterTotal ruleId. */
            ruleId: string;

            /** CounterTotal packets. */
            packets: (number|Long);

            /** CounterTotal bytes. */
            bytes: (number|Long);

            /**
             * Encodes the specified CounterTotal message. Does not implicitly {@link glacis.v1.CounterTotal.verify|verify} messages.
             * @param message CounterTotal message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.CounterTotal.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a CounterTotal message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.CounterTotal & glacis.v1.CounterTotal.$Shape} CounterTotal
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.CounterTotal & glacis.v1.CounterTotal.$Shape;

            /**
             * Creates a CounterTotal message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns CounterTotal
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.CounterTotal;

            /**
             * Creates a plain object from a CounterTotal message. Also converts values to other types if specified.
             * @param message CounterTotal
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.CounterTotal, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this CounterTotal to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace CounterTotal {

            /** Properties of a CounterTotal. */
            interface $Properties {

                /** CounterTotal ruleId */
                ruleId?: (string|null);

                /** CounterTotal packets */
                packets?: (number|Long|null);

                /** CounterTotal bytes */
                bytes?: (number|Long|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a CounterTotal. */
            type $Shape = glacis.v1.CounterTotal.$Properties;
        }

        /**
         * Properties of an EnrolmentToken.
         * @deprecated Use glacis.v1.EnrolmentToken.$Properties instead.
         */
        interface IEnrolmentToken extends glacis.v1.EnrolmentToken.$Properties {
        }

        /** Represents an EnrolmentToken. */
        class EnrolmentToken {

            /**
             * Constructs a new EnrolmentToken.
             * @param [properties] Properties to set
             */
            constructor(properties?: glacis.v1.EnrolmentToken.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** EnrolmentToken addresses. */
            addresses: string[];

            /** EnrolmentToken caSha256. */
            caSha256: Uint8Array;

            /** EnrolmentToken secret. */
            secret: string;

            /**
             * Encodes the specified EnrolmentToken message. Does not implicitly {@link glacis.v1.EnrolmentToken.verify|verify} messages.
             * @param message EnrolmentToken message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: glacis.v1.EnrolmentToken.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an EnrolmentToken message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {glacis.v1.EnrolmentToken & glacis.v1.EnrolmentToken.$Shape} EnrolmentToken
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): glacis.v1.EnrolmentToken & glacis.v1.EnrolmentToken.$Shape;

            /**
             * Creates an EnrolmentToken message from a plain object. Also converts values to their respective internal types.
             * @param object Plain object
             * @returns EnrolmentToken
             */
            static fromObject(object: { [k: string]: any }): glacis.v1.EnrolmentToken;

            /**
             * Creates a plain object from an EnrolmentToken message. Also converts values to other types if specified.
             * @param message EnrolmentToken
             * @param [options] Conversion options
             * @returns Plain object
             */
            static toObject(message: glacis.v1.EnrolmentToken, options?: $protobuf.IConversionOptions): { [k: string]: any };

            /**
             * Converts this EnrolmentToken to JSON.
             * @returns JSON object
             */
            toJSON(): { [k: string]: any };
        }

        namespace EnrolmentToken {

            /** Properties of an EnrolmentToken. */
            interface $Properties {

                /** EnrolmentToken addresses */
                addresses?: (string[]|null);

                /** EnrolmentToken caSha256 */
                caSha256?: (Uint8Array|null);

                /** EnrolmentToken secret */
                secret?: (string|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an EnrolmentToken. */
            type $Shape = glacis.v1.EnrolmentToken.$Properties;
        }
    }
}
